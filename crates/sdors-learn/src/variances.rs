//! The hierarchy's constants from the log at hand: how far procedures, surgeons and single cases differ, and how much
//! the booked minutes tell.

use crate::design::{Design, LEVELS};
use crate::hierarchy::{Effects, Tally, Variances};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// What is assumed before a log says otherwise: about those of a general hospital's elective cases, in logarithms.
const USUAL: Variances = Variances { levels: [0.15, 0.3, 0.015], pair: 0.025, noise: 0.12 };
/// Those count as this many groups, and the noise as this many cases.
const USUAL_GROUPS: f64 = 3.0;
const USUAL_CASES: f64 = 10.0;
const ROUNDS: usize = 5;
/// The booked minutes count for at most this power.
const STEEPEST_SLOPE: f64 = 1.2;

/// A value for each case, with the case's pair.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub pairs: &'a [usize],
    pub values: &'a [f64],
}

impl Values<'_> {
    fn tallies(self, design: &Design) -> Vec<Tally> {
        Tally::all(design, self.pairs.iter().copied().zip(self.values.iter().copied()))
    }

    /// Each value's distance from the mean of its pair.
    fn within_pairs(self, tallies: &[Tally]) -> impl Iterator<Item = f64> {
        self.pairs.iter().zip(self.values).map(|(&pair, value)| value - tallies[pair].mean)
    }
}

/// The variances, and the effects under them.
///
/// Each round takes a level's variance as the sum of its squared effects over the degrees of freedom that they use,
/// whose fixed point is the restricted maximum likelihood. Degrees of freedom are measured by fitting pure noise.
pub(crate) fn estimate(design: &Design, values: Values<'_>) -> (Variances, Effects) {
    let tallies = values.tallies(design);
    let within_pairs: f64 = values.within_pairs(&tallies).map(|error| error * error).sum();
    let mut variances = USUAL;
    let mut effects = Effects::fit(design, tallies.clone(), variances, None);
    let mut of_noise = None;
    for _ in 0..ROUNDS {
        let noise = Effects::fit(design, pure_noise(&tallies, variances), variances, of_noise.as_ref());
        variances =
            Round { design, variances, effects: &effects, noise: &noise }.next_variances(within_pairs);
        effects = Effects::fit(design, tallies.clone(), variances, Some(&effects));
        of_noise = Some(noise);
    }
    (variances, effects)
}

/// The same pairs with means of random sign, and of size 1 once they are weighted.
fn pure_noise(tallies: &[Tally], variances: Variances) -> Vec<Tally> {
    let mut rng = Pcg64Mcg::seed_from_u64(0);
    let noisy = |tally: &Tally| {
        let sign = if rng.random() { 1.0 } else { -1.0 };
        Tally { mean: sign / variances.pair_weight(tally.cases).sqrt(), ..*tally }
    };
    tallies.iter().map(noisy).collect()
}

struct Round<'a> {
    design: &'a Design,
    variances: Variances,
    effects: &'a Effects,
    noise: &'a Effects,
}

/// The evidence on one variance.
#[derive(Clone, Copy, Default)]
struct Evidence {
    squares: f64,
    freedom: f64,
}

impl Evidence {
    fn variance(self, usual: f64, weight: f64) -> f64 {
        (self.squares + weight * usual) / (self.freedom.max(0.0) + weight)
    }
}

impl Round<'_> {
    fn next_variances(&self, within_pairs: f64) -> Variances {
        let mut levels = self.design.levels.clone().map(|groups| Evidence {
            squares: self.effects.of_group[groups].iter().map(|effect| effect * effect).sum(),
            freedom: 0.0,
        });
        let mut pairs = Evidence::default();
        let mut noise = Evidence { squares: within_pairs, freedom: 0.0 };
        for (pair, groups) in self.design.pairs.iter().enumerate() {
            let Tally { cases, mean: probe } = self.noise.tallies[pair];
            let weighted_probe = self.variances.pair_weight(cases) * probe;
            for level in 0..LEVELS {
                levels[level].freedom += weighted_probe * self.noise.of_group[groups[level]];
            }
            // What the groups leave of a pair's mean is shared between its own effect and the noise.
            let (left, freedom_left) = (
                self.effects.residual(self.design, pair),
                weighted_probe * self.noise.residual(self.design, pair),
            );
            let own_share = self.variances.pair_share(cases);
            pairs.squares += (own_share * left).powi(2);
            pairs.freedom += own_share * freedom_left;
            noise.squares += cases * ((1.0 - own_share) * left).powi(2);
            noise.freedom += cases - 1.0 + (1.0 - own_share) * freedom_left;
        }
        Variances {
            levels: std::array::from_fn(|level| levels[level].variance(USUAL.levels[level], USUAL_GROUPS)),
            pair: pairs.variance(USUAL.pair, USUAL_GROUPS),
            noise: noise.variance(USUAL.noise, USUAL_CASES),
        }
    }
}

/// The slope of one value on another, beyond what the hierarchy explains. It is 0 if the other tells nothing new.
pub(crate) fn slope(design: &Design, of: Values<'_>, on: Values<'_>) -> f64 {
    let [responses, predictors] =
        [of, on].map(|values| Effects::fit(design, values.tallies(design), USUAL, None));
    let (mut together, mut alone) = (0.0, USUAL.noise);
    for (response, predictor) in of.within_pairs(&responses.tallies).zip(on.within_pairs(&predictors.tallies))
    {
        together += predictor * response;
        alone += predictor * predictor;
    }
    let centre = |values: Values<'_>| values.values.iter().sum::<f64>() / values.values.len() as f64;
    let (response_centre, predictor_centre) = (centre(of), centre(on));
    for (pair, (response, predictor)) in responses.tallies.iter().zip(&predictors.tallies).enumerate() {
        let unexplained = USUAL.pair_weight(predictor.cases) * predictors.residual(design, pair);
        together += unexplained * (response.mean - response_centre);
        alone += unexplained * (predictor.mean - predictor_centre);
    }
    (together / alone).clamp(0.0, STEEPEST_SLOPE)
}
