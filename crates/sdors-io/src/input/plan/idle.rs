//! Warnings of surgeons and rooms that no patient can use, and of patients' surgeons and specialties that have no list.

use super::patients::context::Context;
use sdors_model::sharing::Sharing;
use sdors_model::{HospitalId, Instance, SpecialtyId, SurgeonId};
use sdors_table::Fault;
use sdors_table::names::listed;
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

/// The most names that one warning lists.
const NAMES_SHOWN: usize = 20;

/// Who and what has a list, and whether any patient may go on one of them.
#[derive(Default)]
pub(super) struct Usage<'a> {
    surgeons: BTreeMap<SurgeonId, bool>,
    /// By hospital and name. A suite's rooms and sessions without a name are one entry.
    rooms: BTreeMap<(HospitalId, Option<&'a str>), bool>,
    specialties: HashSet<Option<SpecialtyId>>,
}

impl<'a> Usage<'a> {
    pub fn of(instance: &'a Instance) -> Self {
        let room = |suite: &'a sdors_model::Suite| (suite.hospital, suite.room_name());
        let mut usage = Self {
            rooms: instance.suites().iter().map(|suite| (room(suite), false)).collect(),
            ..Self::default()
        };
        let sharing = Sharing::new(instance);
        for (pool, has_candidates) in sharing.pools.iter().zip(sharing.have_candidates(instance)) {
            let is_of_use = has_candidates || !pool.pinned.is_empty();
            *usage.rooms.entry(room(&instance[pool.suite])).or_default() |= is_of_use;
            for surgeon in pool.surgeons() {
                if let Some(surgeon) = surgeon {
                    *usage.surgeons.entry(surgeon).or_default() |= is_of_use;
                }
                usage.specialties.insert(instance.specialty(pool.suite, surgeon));
            }
        }
        usage
    }

    /// Of those whom patients name.
    pub fn without_a_list(&self, context: &Context<'_>) -> Vec<Fault> {
        let has_a_list = |surgeon: usize| self.surgeons.contains_key(&SurgeonId(surgeon));
        let outcome = "so patients who name no other surgeon are postponed";
        let mut warnings: Vec<Fault> = context
            .surgeons
            .iter()
            .flat_map(|wanted| wanted.warnings("surgeon", has_a_list, outcome))
            .collect();

        // A list of no specialty takes any that the plan knows.
        let has_general_lists = self.specialties.contains(&None);
        let outcome = if has_general_lists {
            "so those patients can go only on lists of no specialty"
        } else {
            "so those patients are postponed"
        };
        if let Some(wanted) = &context.specialties {
            let has_a_list = |specialty: usize| {
                self.specialties.contains(&Some(SpecialtyId(specialty)))
                    || (has_general_lists && wanted.is_known(specialty))
            };
            warnings.extend(wanted.warnings("specialty", has_a_list, outcome));
        }
        if let Some(wanted) = &context.rooms {
            warnings.extend(wanted.warnings(
                "room",
                |room| wanted.is_known(room),
                "so cases that can have no other room are postponed",
            ));
        }
        warnings
    }

    /// `cells` are those that first name each surgeon.
    pub fn idle_surgeons(&self, instance: &Instance, cells: &[Fault]) -> Option<Fault> {
        let idle = self.surgeons.iter().filter(|&(surgeon, is_of_use)| !is_of_use && surgeon.0 < cells.len());
        let idle: Vec<SurgeonId> = idle.map(|(&surgeon, _)| surgeon).collect();
        let names: Vec<String> =
            idle.iter().map(|surgeon| format!("\"{}\"", instance.teams().surgeons[surgeon.0].name)).collect();
        let cause = format!("no patient can go on a list of the surgeon {}", listed(&names, NAMES_SHOWN));
        idle.first().map(|first| cells[first.0].with_cause(cause))
    }

    pub fn idle_rooms(&self, instance: &Instance, file: &Path) -> Option<Fault> {
        let name = |&(hospital, room): &(HospitalId, Option<&str>)| match (room, instance.hospitals().len()) {
            (Some(room), 1) => format!("the room \"{room}\""),
            (Some(room), _) => format!("the room \"{room}\" at {}", instance[hospital]),
            (None, 1) => "the rooms without a name".into(),
            (None, _) => format!("the rooms without a name at {}", instance[hospital]),
        };
        let names: Vec<String> =
            self.rooms.iter().filter(|&(_, is_of_use)| !is_of_use).map(|(room, _)| name(room)).collect();
        let cause = format!(
            "no patient can use {} on any day: check the lists' surgeons and specialties, and where and when the patients may go",
            listed(&names, NAMES_SHOWN)
        );
        (!names.is_empty()).then(|| Fault::new(file, cause))
    }
}
