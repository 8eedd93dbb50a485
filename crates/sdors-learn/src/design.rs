//! The groups of the hierarchy, and which of them a case belongs to.

use crate::case::{Case, Traits};
use crate::catalogue::Catalogue;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The levels above the pairs, as positions in [`Place::groups`].
pub(crate) const SPECIALTY: usize = 0;
pub(crate) const PROCEDURE: usize = 1;
pub(crate) const SURGEON: usize = 2;
pub(crate) const LEVELS: usize = 3;

/// A case's group on each level. Groups are numbered through all levels.
pub(crate) type Groups = [usize; LEVELS];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub groups: Groups,
    /// Nothing for a pair that the log does not have.
    pub pair: Option<usize>,
}

/// A *pair* is a procedure with a surgeon or, where surgeons do not count, with a specialty. Each level begins with a
/// group for the cases that name none.
#[derive(Debug)]
pub(crate) struct Design {
    counts_surgeons: bool,
    pub levels: [Range<usize>; LEVELS],
    /// The groups of each pair.
    pub pairs: Vec<Groups>,
    pair_numbers: FxHashMap<[Option<usize>; 2], usize>,
}

impl Design {
    /// The design of a log, and the pair of each of its cases.
    pub fn of(cases: &[Case], catalogue: &Catalogue, counts_surgeons: bool) -> (Self, Vec<usize>) {
        let mut end = 0;
        let levels = [&catalogue.specialties, &catalogue.procedures, &catalogue.surgeons].map(|counts| {
            let start = end;
            end += 1 + counts.end();
            start..end
        });
        let mut design =
            Self { counts_surgeons, levels, pairs: Vec::new(), pair_numbers: FxHashMap::default() };
        let pairs = cases.iter().map(|case| design.enter(case.traits, catalogue)).collect();
        (design, pairs)
    }

    fn enter(&mut self, traits: Traits, catalogue: &Catalogue) -> usize {
        let next = self.pairs.len();
        let pair = *self.pair_numbers.entry(self.pair_key(traits, catalogue)).or_insert(next);
        if pair == next {
            self.pairs.push(self.groups(traits, catalogue));
        }
        pair
    }

    pub fn place(&self, traits: Traits, catalogue: &Catalogue) -> Place {
        let pair = self.pair_numbers.get(&self.pair_key(traits, catalogue)).copied();
        Place { groups: self.groups(traits, catalogue), pair }
    }

    pub fn place_of_pair(&self, pair: usize) -> Place {
        Place { groups: self.pairs[pair], pair: Some(pair) }
    }

    pub fn group_count(&self) -> usize {
        self.levels[LEVELS - 1].end
    }

    fn pair_key(&self, traits: Traits, catalogue: &Catalogue) -> [Option<usize>; 2] {
        let partner = match self.counts_surgeons {
            true => traits.surgeon,
            false => catalogue.specialties.known(traits.specialty).or_else(|| catalogue.home(traits)),
        };
        [traits.procedure, partner]
    }

    fn groups(&self, traits: Traits, catalogue: &Catalogue) -> Groups {
        let numbers = [
            catalogue.home(traits),
            catalogue.procedures.known(traits.procedure),
            catalogue.surgeons.known(traits.surgeon).filter(|_| self.counts_surgeons),
        ];
        std::array::from_fn(|level| self.levels[level].start + numbers[level].map_or(0, |number| number + 1))
    }
}
