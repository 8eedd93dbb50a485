//! A result table, written as Markdown, CSV and LaTeX.

use crate::job::{Job, Record, versions};
use crate::runner::Store;
use anyhow::Result;
use sdors::io::write_atomically;
use std::collections::BTreeSet;
use std::path::Path;

pub struct Table {
    name: String,
    title: String,
    header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    notes: String,
    /// The machines, and the versions of other solvers, behind its cells.
    origins: BTreeSet<String>,
}

impl Table {
    /// `notes` says what the cells are, with the seeds and limits.
    pub fn new(
        name: &str,
        title: &str,
        header: impl IntoIterator<Item = impl ToString>,
        notes: String,
    ) -> Self {
        let header = header.into_iter().map(|cell| cell.to_string()).collect();
        Self {
            name: name.into(),
            title: title.into(),
            header,
            rows: Vec::new(),
            notes,
            origins: BTreeSet::new(),
        }
    }

    /// A job's record, with its machine noted under the table.
    pub fn get(&mut self, store: &Store, job: &Job) -> Option<Record> {
        store.get(job).inspect(|record| {
            self.origins.extend(record.solver_version.iter().chain([&record.machine]).cloned())
        })
    }

    fn setup(&self) -> String {
        let origins: Vec<String> = [versions()].into_iter().chain(self.origins.iter().cloned()).collect();
        format!("{} {}.", self.notes, origins.join("; "))
    }

    pub fn markdown(&self) -> String {
        let line = |cells: &Vec<String>| format!("| {} |\n", cells.join(" | ").replace("\n", " "));
        let rule =
            (0..self.header.len()).map(|column| if column == 0 { "---" } else { "---:" }.into()).collect();
        let body: String = [&self.header, &rule].into_iter().chain(&self.rows).map(line).collect();
        format!("### {}\n\n{body}\n{}\n", self.title, self.setup())
    }

    /// The set-up stands in a last column of the first row, which keeps the file a plain table.
    fn csv(&self) -> Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let last = ["setup".into(), self.setup()].into_iter().chain(std::iter::repeat(String::new()));
        for (row, last) in [&self.header].into_iter().chain(&self.rows).zip(last) {
            writer.write_record(row.iter().chain([&last]))?;
        }
        Ok(writer.into_inner()?)
    }

    fn latex(&self) -> String {
        let escape = |text: &str| -> String {
            let one = |c: char| match c {
                '%' | '&' | '_' | '#' | '$' | '{' | '}' => format!("\\{c}"),
                '±' => "$\\pm$".into(),
                '<' | '>' => format!("${c}$"),
                '\\' | '~' | '^' => format!("\\symbol{{{}}}", u32::from(c)),
                _ => c.into(),
            };
            text.chars().map(one).collect()
        };
        let line = |cells: &Vec<String>| {
            cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let (columns, body) =
            ("r".repeat(self.header.len() - 1), self.rows.iter().map(line).collect::<String>());
        format!(
            "\\begin{{table}}\n\\centering\\small\n\\caption{{{}. {}}}\n\\begin{{tabular}}{{l{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}\n\\end{{table}}\n",
            escape(&self.title),
            escape(&self.setup()),
            line(&self.header),
        )
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        for (ending, contents) in
            [("md", self.markdown().into_bytes()), ("csv", self.csv()?), ("tex", self.latex().into_bytes())]
        {
            write_atomically(&folder.join(format!("{}.{ending}", self.name)), &[], contents)?;
        }
        Ok(())
    }
}

/// A cell made from a record, or the reason that there is none.
pub fn cell(record: Option<&Record>, text: impl FnOnce(&Record) -> String) -> String {
    record.map_or("missing".into(), |record| record.refusal.clone().unwrap_or_else(|| text(record)))
}

pub fn percent(share: f64, digits: usize) -> String {
    format!("{:.digits$} %", 100.0 * share)
}

pub fn gap(record: &Record) -> String {
    record.gap().map_or(if record.objective.is_some() { "no bound" } else { "no schedule" }.into(), |gap| {
        percent(
            gap,
            if 0.0 < gap && gap < 1e-4 {
                3
            } else if gap < 0.1 {
                2
            } else {
                1
            },
        )
    })
}

/// The time if the run reached its gap, and otherwise the gap that it was left with.
pub fn time_or_gap(record: &Record) -> String {
    if record.finished() { format!("{:.2} s", record.seconds) } else { gap(record) }
}

pub fn whole(value: Option<f64>) -> String {
    value.map_or("none".into(), |value| format!("{value:.0}"))
}

/// Ours, with the paper's in brackets.
pub fn beside(ours: String, paper: Option<impl std::fmt::Display>) -> String {
    paper.map_or(ours.clone(), |paper| format!("{ours} ({paper})"))
}
