//! A log's laws for any case, by whatever is known of it.

use crate::case::{Case, Traits};
use crate::catalogue::{Basis, Catalogue};
use crate::law::Law;
use crate::model::{Knowing, Model};
use rayon::prelude::*;

/// Booked minutes count if this share of the log's cases has them. The rest are of no use to that model.
const BOOKED_SHARE: f64 = 0.75;
/// A full list still has time for this share of a case, on average.
const LEFT_OVER: f64 = 0.5;
/// No case is widened for more others than this.
const MOST_OTHERS: f64 = 12.0;

/// What a log has taught.
#[derive(Debug)]
pub struct Laws {
    catalogue: Catalogue,
    /// One for each combination of what the log has and a case may lack.
    models: Vec<Model>,
}

/// What is expected of one case.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Prediction {
    /// Of the case by itself.
    pub law: Law,
    /// Between its error and that of another case on its list.
    pub correlation: f64,
    /// What the law rests on.
    pub basis: Basis,
}

impl Prediction {
    /// The law to plan with: widened for the others on a list of these minutes, if they are as long as this one.
    pub fn on_a_list(&self, list_minutes: f64, turnover_minutes: f64) -> Law {
        let others = list_minutes / (self.law.mean + turnover_minutes) - LEFT_OVER - 1.0;
        self.law.widened(self.correlation, others.clamp(0.0, MOST_OTHERS))
    }
}

impl Laws {
    /// Learns from cases that are in the order of time, each with a procedure. Nothing if there are none.
    pub fn learn(cases: &[Case]) -> Option<Self> {
        if cases.is_empty() {
            return None;
        }
        let catalogue = Catalogue::of(cases);
        let booked: Vec<Case> =
            cases.iter().copied().filter(|case| case.traits.booked_minutes.is_some()).collect();
        let choices = |log_has_it: bool| [false].into_iter().chain(log_has_it.then_some(true));
        let mut combinations = Vec::new();
        for surgeon in choices(catalogue.surgeons.end() > 0) {
            for booked_minutes in choices(booked.len() as f64 >= BOOKED_SHARE * cases.len() as f64) {
                combinations.push(Knowing { surgeon, booked_minutes });
            }
        }
        let learn = |knowing: Knowing| {
            Model::learn(if knowing.booked_minutes { &booked } else { cases }, &catalogue, knowing)
        };
        let models = combinations.into_par_iter().map(learn).collect();
        Some(Self { catalogue, models })
    }

    /// Whether a case's booked minutes change its law.
    pub fn uses_booked_minutes(&self) -> bool {
        self.models.iter().any(|model| model.knowing.booked_minutes)
    }

    /// A surgeon who has no case in the log counts as none.
    pub fn predict(&self, traits: Traits) -> Prediction {
        let traits = Traits {
            surgeon: self.catalogue.surgeons.known(traits.surgeon),
            booked_minutes: traits.booked_minutes.filter(|_| self.uses_booked_minutes()),
            ..traits
        };
        let model =
            self.models.iter().find(|model| model.knowing == Knowing::of(traits)).unwrap_or(&self.models[0]);
        Prediction {
            law: model.law(traits, &self.catalogue),
            correlation: model.correlation,
            basis: self.catalogue.basis(traits),
        }
    }
}
