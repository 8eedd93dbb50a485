//! The logarithm of a case's minutes as a sum of effects, each drawn towards 0:
//!
//! ```text
//! log minutes = overall + specialty + procedure + surgeon + pair + noise
//! ```
//!
//! This is a linear mixed model. A pair's effect has a closed form once the others are known, so only those are
//! solved for, by conjugate gradients.

use crate::design::{Design, Groups, LEVELS, Place};

/// The solve ends when its residual has fallen to this share, or after this many steps.
const TOLERANCE: f64 = 1e-5;
const MOST_STEPS: usize = 200;

/// How far the effects of each level, and single cases, scatter.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Variances {
    pub levels: [f64; LEVELS],
    pub pair: f64,
    pub noise: f64,
}

impl Variances {
    /// A group's effect is drawn towards 0 as if it had this many more cases with none.
    fn pull(&self, level: usize) -> f64 {
        self.noise / self.levels[level]
    }

    fn pair_pull(&self) -> f64 {
        self.noise / self.pair
    }

    /// The share of a pair's own error that its effect takes up.
    pub fn pair_share(&self, cases: f64) -> f64 {
        cases / (cases + self.pair_pull())
    }

    /// How many independent cases a pair's are worth, given that they share its effect.
    pub fn pair_weight(&self, cases: f64) -> f64 {
        self.pair_pull() * self.pair_share(cases)
    }
}

/// The cases of one pair.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tally {
    pub cases: f64,
    pub mean: f64,
}

impl Tally {
    /// For each pair, from each case's pair and value.
    pub fn all(design: &Design, values: impl Iterator<Item = (usize, f64)>) -> Vec<Self> {
        let mut tallies = vec![Self::default(); design.pairs.len()];
        for (pair, value) in values {
            let tally = &mut tallies[pair];
            tally.cases += 1.0;
            tally.mean += (value - tally.mean) / tally.cases;
        }
        tallies
    }
}

/// What the effects say of a case.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Estimate {
    pub value: f64,
    /// About the variance of its error: the noise, and what is not known of each effect.
    pub variance: f64,
    /// The cases of each of its groups, and of its pair.
    pub cases: [usize; LEVELS],
    pub cases_of_pair: usize,
}

#[derive(Debug)]
pub(crate) struct Effects {
    variances: Variances,
    overall: f64,
    pub of_group: Vec<f64>,
    pub tallies: Vec<Tally>,
    cases_of_group: Vec<f64>,
    weight_of_group: Vec<f64>,
}

impl Effects {
    /// The likeliest effects. The solve starts from those of a like problem, if there is one.
    pub fn fit(design: &Design, tallies: Vec<Tally>, variances: Variances, like: Option<&Self>) -> Self {
        let weights: Vec<f64> = tallies.iter().map(|tally| variances.pair_weight(tally.cases)).collect();
        let weighted_sum: f64 = tallies.iter().zip(&weights).map(|(tally, weight)| weight * tally.mean).sum();
        let overall = weighted_sum / weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let pulls =
            (0..LEVELS).flat_map(|level| design.levels[level].clone().map(move |_| variances.pull(level)));
        let equations = Equations { design, weights: &weights, pulls: pulls.collect() };

        let weight_of_group = by_group(design, |pair| weights[pair]);
        let errors = by_group(design, |pair| weights[pair] * (tallies[pair].mean - overall));
        let start = like.map_or_else(|| vec![0.0; design.group_count()], |like| like.of_group.clone());
        let of_group = equations.solve(&errors, &weight_of_group, start);
        let cases_of_group = by_group(design, |pair| tallies[pair].cases);
        Self { variances, overall, of_group, tallies, cases_of_group, weight_of_group }
    }

    /// How far a pair's mean lies from the effects of its groups.
    pub fn residual(&self, design: &Design, pair: usize) -> f64 {
        self.tallies[pair].mean - self.overall - sum_over(&self.of_group, design.pairs[pair])
    }

    pub fn estimate(&self, place: Place) -> Estimate {
        let variances = &self.variances;
        let of_groups = self.overall + sum_over(&self.of_group, place.groups);
        let tally = place.pair.map_or(Tally::default(), |pair| self.tallies[pair]);
        let own_share = variances.pair_share(tally.cases);

        let doubt_of_level = |level: usize| {
            variances.noise / (self.weight_of_group[place.groups[level]] + variances.pull(level))
        };
        let doubt_of_groups: f64 = (0..LEVELS).map(doubt_of_level).sum();
        let doubt = (1.0 - own_share) * variances.pair + (1.0 - own_share).powi(2) * doubt_of_groups;
        Estimate {
            value: of_groups + own_share * (tally.mean - of_groups),
            variance: variances.noise + doubt,
            cases: place.groups.map(|group| self.cases_of_group[group] as usize),
            cases_of_pair: tally.cases as usize,
        }
    }
}

fn sum_over(of_group: &[f64], groups: Groups) -> f64 {
    groups.iter().map(|&group| of_group[group]).sum()
}

/// For each group, the sum of a value over its pairs.
fn by_group(design: &Design, of_pair: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; design.group_count()];
    for (pair, groups) in design.pairs.iter().enumerate() {
        let value = of_pair(pair);
        groups.iter().for_each(|&group| sums[group] += value);
    }
    sums
}

/// The normal equations of the groups' effects.
struct Equations<'a> {
    design: &'a Design,
    /// By pair.
    weights: &'a [f64],
    /// By group.
    pulls: Vec<f64>,
}

impl Equations<'_> {
    fn times(&self, effects: &[f64]) -> Vec<f64> {
        let fitted =
            by_group(self.design, |pair| self.weights[pair] * sum_over(effects, self.design.pairs[pair]));
        fitted
            .iter()
            .zip(effects)
            .zip(&self.pulls)
            .map(|((fitted, effect), pull)| fitted + pull * effect)
            .collect()
    }

    /// Conjugate gradients, scaled by the diagonal.
    fn solve(&self, right_side: &[f64], weight_of_group: &[f64], mut effects: Vec<f64>) -> Vec<f64> {
        let scaled = |values: &[f64]| -> Vec<f64> {
            (0..values.len())
                .map(|group| values[group] / (weight_of_group[group] + self.pulls[group]))
                .collect()
        };
        let small_enough = TOLERANCE.powi(2) * dot(right_side, &scaled(right_side));
        let mut residual = right_side.to_vec();
        add(&mut residual, -1.0, &self.times(&effects));
        let mut direction = scaled(&residual);
        let mut size = dot(&residual, &direction);
        for _ in 0..MOST_STEPS {
            if size <= small_enough.max(f64::EPSILON) {
                break;
            }
            let change = self.times(&direction);
            let step = size / dot(&direction, &change);
            add(&mut effects, step, &direction);
            add(&mut residual, -step, &change);

            let mut next = scaled(&residual);
            let next_size = dot(&residual, &next);
            add(&mut next, next_size / size, &direction);
            (direction, size) = (next, next_size);
        }
        effects
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

fn add(to: &mut [f64], times: f64, values: &[f64]) {
    to.iter_mut().zip(values).for_each(|(sum, value)| *sum += times * value);
}
