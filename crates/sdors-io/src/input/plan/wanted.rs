//! The surgeons or specialties that patients name. A waiting list is wider than the week, so some may have no list.

use sdors_table::Fault;
use sdors_table::names::{Names, Register, listed, nearest};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// The most names that one warning lists.
const NAMES_SHOWN: usize = 50;

/// What people put between several names, in place of `|`.
const LIST_MARKS: [char; 4] = [',', ';', '/', '&'];

pub(super) struct Wanted {
    /// Those of the sessions and the rota.
    pub known: Names,
    /// Those that only patients name. They are numbered after the known ones.
    others: RefCell<Register>,
    /// By number, the cell that first names each, as a fault with no cause yet.
    cells: RefCell<BTreeMap<usize, Fault>>,
}

/// A hint, if the name looks like several.
pub(super) fn hint_at_bar(name: &str, kind: &str) -> String {
    if name.contains(LIST_MARKS) { format!(" (several {kind}s are separated by |)") } else { String::new() }
}

impl Wanted {
    pub fn new(known: Names) -> Self {
        Self { known, others: RefCell::default(), cells: RefCell::default() }
    }

    /// The name's number, whether it is known or not.
    pub fn enter(&self, name: &str, cell: impl FnOnce() -> Fault) -> usize {
        let number = self.known.position(name);
        let number = number.unwrap_or_else(|| self.known.all.len() + self.others.borrow_mut().enter(name));
        self.cells.borrow_mut().entry(number).or_insert_with(cell);
        number
    }

    pub fn is_known(&self, number: usize) -> bool {
        number < self.known.all.len()
    }

    /// The known names, then the others.
    pub fn all(&self) -> Vec<String> {
        [&self.known.all[..], &self.others.borrow().all].concat()
    }

    /// Of those that are named and have no list: a warning for each that looks like a slip, and one for all the rest.
    /// `outcome` says what becomes of their patients.
    pub fn warnings(&self, kind: &str, has_a_list: impl Fn(usize) -> bool, outcome: &str) -> Vec<Fault> {
        let (names, cells) = (self.all(), self.cells.borrow());
        let mut warnings = Vec::new();
        let mut away: Vec<(&Fault, String)> = Vec::new();
        for (&number, cell) in cells.iter().filter(|&(&number, _)| !has_a_list(number)) {
            let name = &names[number];
            let may_be_a_slip = !self.is_known(number) && warnings.len() < NAMES_SHOWN;
            let near =
                may_be_a_slip.then(|| nearest(name, self.known.all.iter().map(String::as_str))).flatten();
            let is_known_in_part = |part: &str| self.known.position(part.trim()).is_some();
            let hint = if may_be_a_slip && name.split(LIST_MARKS).any(is_known_in_part) {
                hint_at_bar(name, kind)
            } else {
                String::new()
            };
            match near {
                Some(near) => warnings.push(cell.with_cause(format!(
                    "the {kind} \"{name}\" has no list in this plan, {outcome}{hint}; did you mean \"{near}\"?"
                ))),
                None => away.push((cell, format!("\"{name}\"{hint}"))),
            }
        }
        if let Some((first, _)) = away.first() {
            let names = listed(&away.iter().map(|(_, name)| name).collect::<Vec<_>>(), NAMES_SHOWN);
            warnings.push(
                first.with_cause(format!("there is no list in this plan for the {kind} {names}, {outcome}")),
            );
        }
        warnings
    }
}
