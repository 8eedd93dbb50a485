use crate::input::calendar::Day;
use crate::input::plan::beds::Wards;
use crate::input::plan::log::Learnt;
use crate::input::plan::procedures::Procedures;
use crate::input::plan::settings::Settings;
use crate::input::plan::wanted::Wanted;
use crate::input::plan::week::Week;
use sdors_model::WardId;
use sdors_table::names::Names;
use sdors_table::{Column, Fault, Record};
use std::cell::RefCell;
use std::collections::HashSet;

/// What the other tables have said. Where one could not be read, what depends on it is not checked.
pub(in crate::input::plan) struct Context<'a> {
    pub settings: &'a Settings,
    pub week: Option<&'a Week>,
    pub procedures: Option<&'a Procedures>,
    pub learnt: Option<&'a Learnt>,
    pub surgeons: Option<Wanted>,
    pub specialties: Option<Wanted>,
    /// Nothing in a plan with no beds, too.
    pub wards: Option<&'a Wards>,
    /// The sessions' rooms, and those that only cases name.
    pub rooms: Option<Wanted>,
    /// Gathers those that patients with no nights name.
    pub day_case_wards: RefCell<HashSet<WardId>>,
    /// See [`LoadOptions`](crate::LoadOptions).
    pub assumes_priority: bool,
}

impl Context<'_> {
    pub(super) fn complete_week(&self) -> Option<&Week> {
        self.week.filter(|week| week.complete)
    }

    pub(super) fn has_a_shared_session(&self) -> bool {
        self.week.is_some_and(|week| week.has_a_shared_session)
    }

    /// In a plan whose lists have no surgeons, the patients' restrict nothing.
    pub(super) fn surgeons_that_count(&self) -> Option<&Wanted> {
        self.surgeons.as_ref().filter(|wanted| !wanted.known.all.is_empty() || self.has_a_shared_session())
    }

    /// The same holds for specialties.
    pub(super) fn specialties_that_count(&self) -> Option<&Wanted> {
        self.specialties.as_ref().filter(|wanted| !wanted.known.all.is_empty())
    }

    /// Counted from 0; negative for a date before the plan.
    pub(super) fn day(&self, record: Record<'_>, column: Column<'_>) -> Result<Option<i64>, Fault> {
        let (Some(day), Some(week)) = (Day::read(record, column)?, self.complete_week()) else {
            return Ok(None);
        };
        week.offset(record, column, day).map(Some)
    }
}

/// The names in a cell, which are split by `|`. None if the cell leaves the choice open, with a word such as `any`
/// that is not among the `known` names.
pub(super) fn several<'t>(record: Record<'t>, column: Column<'_>, known: &Names) -> Vec<&'t str> {
    let Some(text) = record.text(column) else { return Vec::new() };
    let leaves_it_open = record.given(column).is_none() || text.eq_ignore_ascii_case("all");
    if leaves_it_open && known.position(text).is_none() {
        return Vec::new();
    }
    text.split('|').map(str::trim).filter(|name| !name.is_empty()).collect()
}
