//! Good beginnings of lists, by which the diagram judges which endings matter. They steer it, and prove nothing.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use sdors_ward::steps::{Beam, CELLS, Cells, Chances, LineUp, RoughClock};

/// The most references of one stage: a beam has at most one and a half for each cell.
const MOST: usize = 96;
const VECTORS: usize = MOST / 16;
/// The beam's charge on variance; see [`Beam::new`].
const CAUTION: f64 = 1.0;

/// The beam of every stage.
pub(super) struct History<'a> {
    line_up: &'a LineUp<'a>,
    beam: Beam<'a>,
    /// Before each stage, the prefixes in rising order of work.
    held: Vec<Vec<usize>>,
}

impl<'a> History<'a> {
    pub fn new(line_up: &'a LineUp<'a>) -> Self {
        let mut beam = Beam::new(line_up, CAUTION);
        let mut held = Vec::new();
        for stage in 0..line_up.stages.len() {
            held.push(beam.buckets.iter().flatten().copied().take(MOST).collect());
            beam.advance(stage);
        }
        Self { line_up, beam, held }
    }

    /// The beginnings that may skip a stage's patient.
    pub fn skipping(&self, stage: usize) -> References {
        let prefixes = self.held[stage].iter().map(|&index| &self.beam.prefixes[index]);
        References::new(self.line_up.model.level(), prefixes.map(|prefix| (prefix.clock, prefix.gain)))
    }

    /// The same beginnings with that patient added, even where that breaks a limit, and the patient's chances.
    pub fn taking(&self, stage: usize) -> (References, Vec<Chances>) {
        let (level, patient) = (self.line_up.model.level(), &self.line_up.stages[stage]);
        let prefixes = || self.held[stage].iter().map(|&index| &self.beam.prefixes[index]);
        let chances: Vec<Chances> =
            prefixes().map(|prefix| prefix.clock.chances(level, patient.rough_law)).collect();
        let longer = prefixes().zip(&chances).map(|(prefix, &chances)| {
            (prefix.clock.after(level, patient.rough_law), prefix.gain + self.line_up.gain(patient, chances))
        });
        (References::new(level, longer), chances)
    }
}

/// What each reference gains with one ending.
pub(super) type Scores = [f32; MOST];

/// The reference that suits an ending best.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub reference: usize,
    pub score: f32,
}

#[derive(Clone)]
pub(super) struct References {
    level: Level,
    clocks: Vec<Cells>,
    /// Minus infinity where there is no reference.
    gains: Scores,
    /// For each cell, its chance under each reference.
    by_cell: Vec<Scores>,
}

impl References {
    fn new(level: Level, beginnings: impl Iterator<Item = (RoughClock, f64)>) -> Self {
        let mut references = Self {
            level,
            clocks: Vec::new(),
            gains: [f32::NEG_INFINITY; MOST],
            by_cell: vec![[0.0; MOST]; CELLS],
        };
        for (index, (clock, gain)) in beginnings.enumerate() {
            let cells = clock.cells();
            references.gains[index] = gain as f32;
            references.by_cell.iter_mut().zip(cells.0).for_each(|(chances, chance)| chances[index] = chance);
            references.clocks.push(cells);
        }
        references
    }

    pub fn len(&self) -> usize {
        self.clocks.len()
    }

    /// The same without some references, unless none would be left.
    pub fn only(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut fewer = self.clone();
        if (0..self.len()).any(&keep) {
            (0..self.len())
                .filter(|&index| !keep(index))
                .for_each(|index| fewer.gains[index] = f32::NEG_INFINITY);
        }
        fewer
    }

    pub fn scores(&self, ending: &Cells) -> Scores {
        dispatch!(self.level, simd => {
            let mut sums = [f32x16::splat(simd, 0.0); VECTORS];
            for (chances, &value) in self.by_cell.iter().zip(&ending.0) {
                for (sum, chances) in sums.iter_mut().zip(chances.as_chunks::<16>().0) {
                    *sum = f32x16::load_array_ref(simd, chances).mul_add(value, *sum);
                }
            }
            let mut scores = self.gains;
            for (scores, sum) in scores.as_chunks_mut::<16>().0.iter_mut().zip(sums) {
                *scores = (f32x16::load_array_ref(simd, scores) + sum).to_array();
            }
            scores
        })
    }

    pub fn best_match(&self, ending: &Cells) -> Match {
        let scores = self.scores(ending);
        let score = dispatch!(self.level, simd => {
            let mut highest = f32x16::splat(simd, f32::NEG_INFINITY);
            for scores in scores.as_chunks::<16>().0 {
                highest = highest.max(f32x16::load_array_ref(simd, scores));
            }
            highest.reduce_max()
        });
        Match { reference: scores.iter().position(|&other| other == score).unwrap_or(0), score }
    }

    /// What one reference gains if it may choose between two endings after seeing the clock.
    #[inline(always)]
    pub fn score_of_either<S: Simd>(&self, simd: S, reference: usize, one: &Cells, other: &Cells) -> f32 {
        let mut sum = f32x16::splat(simd, 0.0);
        for index in 0..CELLS / 16 {
            let either = one.vector(simd, index).max(other.vector(simd, index));
            sum = self.clocks[reference].vector(simd, index).mul_add(either, sum);
        }
        self.gains[reference] + sum.reduce_sum()
    }

    pub fn level(&self) -> Level {
        self.level
    }
}
