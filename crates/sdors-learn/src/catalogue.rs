//! What a log has: how many cases of each procedure, specialty and surgeon, and which go together.

use crate::case::{Case, Traits};
use rustc_hash::FxHashMap;

/// Whose cases a law mainly rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// Its own procedure's.
    Procedure,
    /// This specialty's, since the procedure has none.
    Specialty(usize),
    /// All, since the specialty has none either.
    AllCases,
}

/// What a law rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Basis {
    /// Whose cases.
    pub source: Source,
    /// How many.
    pub cases: usize,
    /// How many of the procedure's were the surgeon's, if the law has that surgeon's pace.
    pub by_surgeon: Option<usize>,
    /// Whether the case's booked minutes count too.
    pub uses_booked_minutes: bool,
}

/// Counts of cases by a trait's number.
#[derive(Debug, Default)]
pub(crate) struct Counts(Vec<usize>);

impl Counts {
    fn of(numbers: impl Iterator<Item = Option<usize>>) -> Self {
        let mut counts = Vec::new();
        for number in numbers.flatten() {
            counts.resize(counts.len().max(number + 1), 0);
            counts[number] += 1;
        }
        Self(counts)
    }

    pub fn get(&self, number: Option<usize>) -> usize {
        number.and_then(|number| self.0.get(number)).copied().unwrap_or(0)
    }

    /// The number, if it has cases.
    pub fn known(&self, number: Option<usize>) -> Option<usize> {
        number.filter(|_| self.get(number) > 0)
    }

    /// Past the highest number that has cases.
    pub fn end(&self) -> usize {
        self.0.len()
    }
}

#[derive(Debug)]
pub(crate) struct Catalogue {
    pub cases: usize,
    pub procedures: Counts,
    pub specialties: Counts,
    pub surgeons: Counts,
    procedures_by_surgeon: FxHashMap<[usize; 2], usize>,
    /// Each one's commonest specialty.
    procedure_homes: FxHashMap<usize, usize>,
    surgeon_homes: FxHashMap<usize, usize>,
}

impl Catalogue {
    pub fn of(cases: &[Case]) -> Self {
        let traits = || cases.iter().map(|case| case.traits);
        Self {
            cases: cases.len(),
            procedures: Counts::of(traits().map(|case| case.procedure)),
            specialties: Counts::of(traits().map(|case| case.specialty)),
            surgeons: Counts::of(traits().map(|case| case.surgeon)),
            procedures_by_surgeon: count_pairs(traits().map(|case| [case.procedure, case.surgeon])),
            procedure_homes: commonest(count_pairs(traits().map(|case| [case.procedure, case.specialty]))),
            surgeon_homes: commonest(count_pairs(traits().map(|case| [case.surgeon, case.specialty]))),
        }
    }

    /// The specialty that a case borrows from: its procedure's, or else its own, or else its surgeon's.
    pub fn home(&self, traits: Traits) -> Option<usize> {
        match self.procedures.known(traits.procedure) {
            Some(procedure) => self.procedure_homes.get(&procedure).copied(),
            None => (self.specialties.known(traits.specialty))
                .or_else(|| self.surgeon_homes.get(&traits.surgeon?).copied()),
        }
    }

    /// Of a law that goes by all of these traits.
    pub fn basis(&self, traits: Traits) -> Basis {
        let (source, cases) = match (self.procedures.get(traits.procedure), self.home(traits)) {
            (0, Some(home)) => (Source::Specialty(home), self.specialties.get(Some(home))),
            (0, None) => (Source::AllCases, self.cases),
            (cases, _) => (Source::Procedure, cases),
        };
        let by_surgeon = traits.surgeon.map(|surgeon| {
            let count = |procedure: usize| self.procedures_by_surgeon.get(&[procedure, surgeon]).copied();
            traits.procedure.and_then(count).unwrap_or(0)
        });
        Basis { source, cases, by_surgeon, uses_booked_minutes: traits.booked_minutes.is_some() }
    }
}

fn count_pairs(pairs: impl Iterator<Item = [Option<usize>; 2]>) -> FxHashMap<[usize; 2], usize> {
    let mut counts = FxHashMap::default();
    for pair in pairs {
        if let [Some(first), Some(second)] = pair {
            *counts.entry([first, second]).or_default() += 1;
        }
    }
    counts
}

/// For each first of a pair, the second that it has most often.
fn commonest(counts: FxHashMap<[usize; 2], usize>) -> FxHashMap<usize, usize> {
    let mut rising: Vec<([usize; 2], usize)> = counts.into_iter().collect();
    rising.sort_unstable_by_key(|&(pair, count)| (count, pair));
    rising.into_iter().map(|([first, second], _)| (first, second)).collect()
}
