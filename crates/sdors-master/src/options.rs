use serde::{Deserialize, Serialize};
use std::ops::Not;

/// A setting of all the [`Enhancements`] together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Preset {
    /// As the paper describes its methods.
    #[default]
    Paper,
    /// With the departures from the paper that make them stronger.
    Tuned,
}

impl Preset {
    /// Every preset, the default first.
    pub const ALL: &[Self] = &[Self::Paper, Self::Tuned];

    /// Its name on the command line and in TOML.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Tuned => "tuned",
        }
    }

    /// Its switches.
    pub fn enhancements(self) -> Enhancements {
        match self {
            Self::Paper => Enhancements::default(),
            Self::Tuned => Enhancements {
                scaled_cuts: true,
                averaged_relaxation: true,
                subset_dp: true,
                search_start: true,
                steady_user_cuts: true,
                ..Enhancements::default()
            },
        }
    }
}

/// The paper's enhancements and the departures from it, each a switch. The default is the paper's setting.
// The switches that format 1 lacks are written only when on, because stored runs are found by a hash of this.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Enhancements {
    /// Both families of symmetry-breaking rows.
    pub symmetry_breaking: bool,
    /// First-fit decreasing as SCIP's first solution.
    pub ffd_start: bool,
    /// The cuts of the first-fit schedule, before the tree.
    pub ffd_cuts: bool,
    /// The subproblem relaxation rows.
    pub relaxation: bool,
    /// Classical Benders cuts at integral points.
    pub classical_cuts: bool,
    /// Classical Benders cuts at fractional points.
    pub user_cuts: bool,
    /// Integral points with their true costs, handed to SCIP as solutions.
    pub repair: bool,
    /// The strengthened BDD cut, in place of the plain one.
    pub strengthened_bdd: bool,
    /// Stopping a room assignment once it shows that the master's point cannot be optimal.
    pub early_stopping: bool,
    /// LBBD and BDD cuts together in the two-stage methods. Off by default.
    pub both_cuts: bool,
    /// The lifted LBBD cut, in place of the plain one. Not in the paper; off by default.
    pub lifted_lbbd: bool,
    /// The two-stage cuts' constants times the room's `y`, so that a partly open room has only that part of its
    /// minutes. Not in the paper; off by default.
    #[serde(skip_serializing_if = "Not::not")]
    pub scaled_cuts: bool,
    /// One relaxation row for each room of the two-stage master, the mean of its scenarios' rows. Not in the paper;
    /// off by default.
    #[serde(skip_serializing_if = "Not::not")]
    pub averaged_relaxation: bool,
    /// A dynamic program over subsets for the three-stage method's small room assignments. Not in the paper;
    /// off by default.
    #[serde(skip_serializing_if = "Not::not")]
    pub subset_dp: bool,
    /// Local search improves first fit before it serves as the start. Not in the paper; off by default.
    #[serde(skip_serializing_if = "Not::not")]
    pub search_start: bool,
    /// User cuts at every node of the master. Not in the paper; off by default.
    #[serde(skip_serializing_if = "Not::not")]
    pub steady_user_cuts: bool,
    /// User cuts come at the root and at every this many nodes.
    pub user_cut_interval: u64,
    /// None come after this many nodes.
    pub user_cut_last_node: u64,
    /// The most user cuts at the root.
    pub user_cuts_at_root: usize,
    /// The most user cuts at another node.
    pub user_cuts_at_node: usize,
}

impl Default for Enhancements {
    fn default() -> Self {
        Self {
            symmetry_breaking: true,
            ffd_start: true,
            ffd_cuts: true,
            relaxation: true,
            classical_cuts: true,
            user_cuts: true,
            repair: true,
            strengthened_bdd: true,
            early_stopping: true,
            both_cuts: false,
            lifted_lbbd: false,
            scaled_cuts: false,
            averaged_relaxation: false,
            subset_dp: false,
            search_start: false,
            steady_user_cuts: false,
            user_cut_interval: 150,
            user_cut_last_node: 4000,
            user_cuts_at_root: 50,
            user_cuts_at_node: 5,
        }
    }
}

impl Enhancements {
    /// Each on-or-off switch with its name.
    pub fn switches(&mut self) -> Vec<(&'static str, &mut bool)> {
        vec![
            ("symmetry_breaking", &mut self.symmetry_breaking),
            ("ffd_start", &mut self.ffd_start),
            ("ffd_cuts", &mut self.ffd_cuts),
            ("relaxation", &mut self.relaxation),
            ("classical_cuts", &mut self.classical_cuts),
            ("user_cuts", &mut self.user_cuts),
            ("repair", &mut self.repair),
            ("strengthened_bdd", &mut self.strengthened_bdd),
            ("early_stopping", &mut self.early_stopping),
            ("both_cuts", &mut self.both_cuts),
            ("lifted_lbbd", &mut self.lifted_lbbd),
            ("scaled_cuts", &mut self.scaled_cuts),
            ("averaged_relaxation", &mut self.averaged_relaxation),
            ("subset_dp", &mut self.subset_dp),
            ("search_start", &mut self.search_start),
            ("steady_user_cuts", &mut self.steady_user_cuts),
        ]
    }
}

/// How the paper's methods run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The switches.
    pub enhancements: Enhancements,
    /// A model estimated to need more megabytes than this is refused. 8,000 by default.
    pub memory_limit_mb: u64,
    /// SCIP's random seed.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { enhancements: Enhancements::default(), memory_limit_mb: 8_000, seed: 0 }
    }
}

/// One of the paper's four methods.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// `mip`: the deterministic equivalent.
    Extensive,
    /// `2-lbbd`: two stages, with logic-based cuts.
    TwoStageLbbd,
    /// `2-bdd`: two stages, with decision-diagram cuts.
    TwoStageBdd,
    /// `3-lbbd`: three stages.
    ThreeStage,
}
