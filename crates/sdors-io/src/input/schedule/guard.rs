//! Names as a schedule has them: `schedule.csv` puts an apostrophe before what looks like a formula, and
//! `schedule.xlsx` does not.

use crate::input::load::Input;
use sdors_table::Table;
use sdors_table::write::unguard;
use std::collections::HashSet;

pub(super) struct Guard<'a> {
    /// The plan's names that begin with an apostrophe of their own, if the table is one that has no guards.
    as_written: HashSet<&'a str>,
}

impl<'a> Guard<'a> {
    pub fn new(input: &'a Input, table: &Table) -> Self {
        let instance = &input.instance;
        let ids = instance.patients().iter().map(|patient| &patient.id);
        let surgeons = instance.teams().surgeons.iter().map(|surgeon| &surgeon.name);
        let rooms = instance.suites().iter().filter_map(|suite| suite.session.as_ref()?.room_name.as_ref());
        let names = ids.chain(surgeons).chain(rooms).chain(instance.hospitals()).map(String::as_str);
        Self { as_written: names.filter(|name| name.starts_with('\'') && !table.is_delimited()).collect() }
    }

    /// A workbook that was made from the CSV still has the guards, so they go unless the name has one of its own.
    pub fn remove<'t>(&self, text: &'t str) -> &'t str {
        if self.as_written.contains(text) { text } else { unguard(text) }
    }
}
