//! The laws of cases of which the same things are known.

use crate::calibration::Calibration;
use crate::case::{Case, Traits};
use crate::catalogue::Catalogue;
use crate::design::Design;
use crate::held_out::{Guess, Trial};
use crate::hierarchy::Effects;
use crate::law::Law;
use crate::lists;
use crate::variances::{self, Values};

/// What a model goes by, besides procedure and specialty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Knowing {
    pub surgeon: bool,
    pub booked_minutes: bool,
}

impl Knowing {
    pub fn of(traits: Traits) -> Self {
        Self { surgeon: traits.surgeon.is_some(), booked_minutes: traits.booked_minutes.is_some() }
    }
}

#[derive(Debug)]
pub(crate) struct Model {
    pub knowing: Knowing,
    design: Design,
    /// The power of the booked minutes.
    booked_slope: f64,
    effects: Effects,
    calibration: Calibration,
    /// Between two cases of one list.
    pub correlation: f64,
}

impl Model {
    /// Every case must have booked minutes if the model knows them.
    pub fn learn(cases: &[Case], catalogue: &Catalogue, knowing: Knowing) -> Self {
        let (design, pairs) = Design::of(cases, catalogue, knowing.surgeon);
        let minutes: Vec<f64> = cases.iter().map(|case| case.minutes).collect();
        let mut logarithms: Vec<f64> = minutes.iter().map(|minutes| minutes.ln()).collect();
        let booked_slope = if knowing.booked_minutes {
            take_out_booked(&design, cases, &pairs, &mut logarithms)
        } else {
            0.0
        };

        let values = Values { pairs: &pairs, values: &logarithms };
        let (variances, effects) = variances::estimate(&design, values);
        let trial = Trial { design: &design, variances, effects: &effects, values, minutes: &minutes };
        let held_out = trial.hold_out_each_stretch();
        let (calibration, held_out_laws) = Calibration::fit(&held_out);
        let correlation = lists::correlation(cases, &held_out, &held_out_laws);
        Self { knowing, design, booked_slope, effects, calibration, correlation }
    }

    pub fn law(&self, traits: Traits, catalogue: &Catalogue) -> Law {
        let place = self.design.place(traits, catalogue);
        let mut estimate = self.effects.estimate(place);
        estimate.value += self.booked_slope * log_booked(traits);
        self.calibration.law(&Guess { estimate, groups: place.groups })
    }
}

fn log_booked(traits: Traits) -> f64 {
    traits.booked_minutes.map_or(0.0, f64::ln)
}

/// Takes from the logarithms what the booked minutes tell, and returns their slope.
fn take_out_booked(design: &Design, cases: &[Case], pairs: &[usize], logarithms: &mut [f64]) -> f64 {
    let booked: Vec<f64> = cases.iter().map(|case| log_booked(case.traits)).collect();
    let slope =
        variances::slope(design, Values { pairs, values: logarithms }, Values { pairs, values: &booked });
    logarithms.iter_mut().zip(&booked).for_each(|(logarithm, booked)| *logarithm -= slope * booked);
    slope
}
