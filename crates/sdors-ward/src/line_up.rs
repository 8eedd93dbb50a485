//! The patients whom one list may take, in running order.

use crate::clock::Chances;
use crate::law::Law;
use crate::model::{Case, InOrder, Room};
use crate::rough::RoughLaw;
use sdors_model::{PatientId, SuiteId};

/// The deviation of a full list, as a share of its day. It turns a variance into minutes of slack.
const TYPICAL_SPREAD: f64 = 0.12;

/// A patient, and what a list earns by taking them.
#[derive(Debug, Clone, Copy)]
pub struct Offer {
    /// Who.
    pub patient: PatientId,
    /// What they earn it, before any risk.
    pub profit: f64,
    /// Whether every list takes them.
    pub pinned: bool,
}

/// One patient, whom a list takes or skips.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    /// Who.
    pub patient: PatientId,
    /// What they earn it, before any risk.
    pub profit: f64,
    /// Their cost and limit.
    pub case: Case,
    /// Their duration.
    pub law: &'a Law,
    /// The same on the coarse grid.
    pub rough_law: &'a RoughLaw,
    /// Whether every list takes them.
    pub pinned: bool,
    /// What they take of their surgeon's minutes, if those are limited.
    pub outlay: Option<Outlay>,
}

/// What a case takes of something that its list has only so much of.
#[derive(Debug, Clone, Copy)]
pub struct Outlay {
    /// Cases with the same number here draw on the same.
    pub budget: usize,
    /// What this one takes.
    pub amount: usize,
    /// What all of them may take.
    pub most: usize,
}

impl Stage<'_> {
    /// Whether the budget has enough left after these earlier cases.
    #[inline]
    pub fn is_affordable(&self, earlier: impl Iterator<Item = Option<Outlay>>) -> bool {
        self.outlay.is_none_or(|own| {
            let spent: usize =
                earlier.flatten().filter(|other| other.budget == own.budget).map(|other| other.amount).sum();
            spent + own.amount <= own.most
        })
    }
}

/// The search for a list that gains more than a threshold. A list's *gain* is its patients' profits less its risk.
pub struct LineUp<'a> {
    /// What costs its lists.
    pub model: &'a InOrder,
    /// Its limit on ending late allows for the pinned patients.
    pub room: Room,
    /// In running order.
    pub stages: Vec<Stage<'a>>,
    /// A list is whole from this stage on: no pinned patient comes later.
    pub first_whole: usize,
    /// The gain to beat.
    pub threshold: f64,
}

impl<'a> LineUp<'a> {
    /// For a room of the suite. Patients who cannot be on any list there are left out.
    pub fn new(
        model: &'a InOrder,
        suite: SuiteId,
        offers: impl Iterator<Item = Offer>,
        threshold: f64,
    ) -> Self {
        let stage = |Offer { patient, profit, pinned }: Offer| {
            let case = model.case(patient);
            Stage {
                patient,
                profit,
                case,
                law: model.law(case),
                rough_law: model.rough_law(case),
                pinned,
                outlay: None,
            }
        };
        let mut stages: Vec<Stage<'_>> = offers.map(stage).collect();
        let mut room = model.room(suite);
        for stage in stages.iter().filter(|stage| stage.pinned) {
            room.late_limit = room.late_limit.max(stage.case.excused_late);
        }
        stages.retain(|stage| stage.pinned || stage.case.can_be_listed(stage.law, room));
        stages.sort_unstable_by_key(|stage| stage.case.rank);
        let first_whole = stages.iter().rposition(|stage| stage.pinned).unwrap_or(0);
        Self { model, room, stages, first_whole, threshold }
    }

    /// The same with what each patient takes of a budget. Beams keep to the budgets, and bounds need not.
    pub fn with_outlays(mut self, outlay: impl Fn(PatientId) -> Option<Outlay>) -> Self {
        self.stages.iter_mut().for_each(|stage| stage.outlay = outlay(stage.patient));
        self
    }

    /// What a stage's patient adds to a list that gives them these chances.
    #[inline]
    pub fn gain(&self, stage: &Stage<'_>, chances: Chances) -> f64 {
        stage.profit
            - stage.case.cancel_cost * chances.cancel
            - self.room.overtime_cost * chances.late_minutes
    }

    /// Whether those chances keep both limits to within `tolerance`, if the list was this likely to end late before.
    #[inline]
    pub fn allows(&self, stage: &Stage<'_>, chances: Chances, late_before: f64, tolerance: f64) -> bool {
        chances.cancel <= stage.case.cancel_limit + tolerance
            && late_before + chances.late <= self.room.late_limit + tolerance
    }
}

/// The minutes of slack that a unit of variance needs in a full list, which keeps `caution` deviations free.
pub(crate) fn slack_per_variance(room: Room, caution: f64) -> f64 {
    caution / (2.0 * TYPICAL_SPREAD * room.minutes as f64)
}
