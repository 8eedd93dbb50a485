//! Columns that earlier releases ignored. A stored plan may have one for another purpose, so each is named when it is
//! read, and can be turned off.

use sdors_table::names::plain;
use sdors_table::{Column, Fault, Findings, Table};

/// Such a column.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub column: Column<'static>,
    /// Ends "this column is a rule:".
    pub meaning: &'static str,
}

/// The rules that a plan's tables turn out to have.
#[derive(Default)]
pub(super) struct RulesRead {
    /// Their headings, as faults with no cause yet.
    headings: Vec<Fault>,
}

impl RulesRead {
    /// Forgets the column if its heading is among the `unused`. Else it gets a note, unless the plan has named it.
    pub fn settle(
        &mut self,
        rule: Rule,
        table: &mut Table,
        unused: &[String],
        is_named: bool,
    ) -> Option<Fault> {
        let heading = table.has(rule.column).then(|| table.heading(rule.column).to_string())?;
        if unused.iter().any(|name| plain(name) == plain(&heading)) {
            table.forget_column(rule.column);
            return None;
        } else if is_named || table.records().all(|record| record.own().text(rule.column).is_none()) {
            return None;
        }
        let place = table.header().fault(rule.column, "");
        let note = place.with_cause(format!(
            "this column is a rule: {}. Earlier releases ignored it, and so does a plan that lists it in unused_columns",
            rule.meaning
        ));
        self.headings.push(place);
        Some(note)
    }

    /// No note is shown beside an error, so an error in such a column says how to turn it off.
    pub fn explain_errors(&self, findings: &mut Findings) {
        for error in &mut findings.errors {
            if self.headings.iter().any(|rule| (&rule.file, &rule.column) == (&error.file, &error.column)) {
                error.cause += " (to have this column ignored, list it in unused_columns in plan.toml)";
            }
        }
    }
}
