use crate::input::calendar::Day;
use crate::input::plan::procedures::Procedures;
use crate::input::plan::settings::Settings;
use crate::input::plan::week::Week;
use sdors_table::names::Names;
use sdors_table::{Column, Fault, Record};

/// What the other tables have said. Where one could not be read, what depends on it is not checked.
pub(in crate::input::plan) struct Context<'a> {
    pub settings: &'a Settings,
    pub week: Option<&'a Week>,
    pub procedures: Option<&'a Procedures>,
    pub surgeons: Option<Names>,
    pub specialties: Option<Names>,
    /// Nothing in a plan with no beds, too.
    pub wards: Option<&'a Names>,
}

impl Context<'_> {
    pub(super) fn complete_week(&self) -> Option<&Week> {
        self.week.filter(|week| week.complete)
    }

    /// Counted from 0; negative for a date before the plan.
    pub(super) fn day(&self, record: Record<'_>, column: Column<'_>) -> Result<Option<i64>, Fault> {
        let (Some(day), Some(week)) = (Day::read(record, column)?, self.complete_week()) else {
            return Ok(None);
        };
        week.offset(record, column, day).map(Some)
    }
}

/// The positions of the names in a cell, which are split by `|`. Nothing if the cell leaves the choice open.
pub(super) fn several(
    record: Record<'_>,
    column: Column<'_>,
    names: &Names,
    kind: &str,
) -> Result<Option<Vec<usize>>, Fault> {
    let Some(text) = record.text(column) else { return Ok(None) };
    let leaves_it_open = record.given(column).is_none() || text.eq_ignore_ascii_case("all");
    if leaves_it_open && names.find(kind, text).is_err() {
        return Ok(None);
    }
    let hint = if text.contains([',', ';', '/']) {
        format!(" (several {kind}s are separated by |)")
    } else {
        String::new()
    };
    let find = |name: &str| names.find(kind, name).map_err(|cause| record.fault(column, cause + &hint));
    let found: Vec<usize> =
        text.split('|').map(str::trim).filter(|name| !name.is_empty()).map(find).collect::<Result<_, _>>()?;
    Ok(Some(found).filter(|found| !found.is_empty()))
}
