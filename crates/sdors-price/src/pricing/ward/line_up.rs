//! A subproblem's patients in running order.

use crate::pricing::subproblem::Subproblem;
use sdors_model::PatientId;
use sdors_ward::InOrder;
use sdors_ward::steps::{CHANCE_TOLERANCE, Case, Chances, Law, Room, RoughLaw};

/// One patient, whom a list takes or skips.
#[derive(Clone, Copy)]
pub(super) struct Stage<'a> {
    pub patient: PatientId,
    pub profit: f64,
    pub case: Case,
    pub law: &'a Law,
    pub rough_law: &'a RoughLaw,
    /// Whether every list takes them.
    pub pinned: bool,
}

pub(super) struct LineUp<'a> {
    pub model: &'a InOrder,
    /// Its limit on ending late allows for the pinned patients.
    pub room: Room,
    pub turnover: f64,
    pub stages: Vec<Stage<'a>>,
    /// A list is whole from this stage on: no pinned patient comes later.
    pub first_whole: usize,
    pub threshold: f64,
}

impl<'a> LineUp<'a> {
    /// The pinned patients and these candidates.
    pub fn new(
        model: &'a InOrder,
        turnover: u16,
        subproblem: &Subproblem,
        candidates: impl Iterator<Item = PatientId>,
    ) -> Self {
        let room = Room {
            late_limit: model.late_limit(subproblem.suite, &subproblem.pinned),
            ..model.room(subproblem.suite)
        };
        let stage = |patient: PatientId, pinned: bool| {
            let case = model.case(patient);
            let profit = subproblem.profits[patient.0];
            Stage {
                patient,
                profit,
                case,
                law: &model.laws()[case.law],
                rough_law: &model.rough_laws()[case.law],
                pinned,
            }
        };
        let can_be_listed = |stage: &Stage<'_>| {
            stage.law.need <= room.minutes || stage.case.cancel_limit + CHANCE_TOLERANCE >= 1.0
        };
        let mut stages: Vec<Stage<'_>> =
            candidates.map(|patient| stage(patient, false)).filter(can_be_listed).collect();
        stages.extend(subproblem.pinned.iter().map(|&patient| stage(patient, true)));
        stages.sort_unstable_by_key(|stage| stage.case.rank);
        let first_whole = stages.iter().rposition(|stage| stage.pinned).unwrap_or(0);
        Self { model, room, turnover: turnover.into(), stages, first_whole, threshold: subproblem.threshold }
    }

    /// What a stage's patient adds to a list that gives them these chances.
    #[inline]
    pub fn gain(&self, stage: &Stage<'_>, chances: Chances) -> f64 {
        stage.profit
            - stage.case.cancel_cost * chances.cancel
            - self.room.overtime_cost * chances.late_minutes
    }

    /// Whether those chances keep both limits to within `tolerance`, if the list was this likely to end late before.
    #[inline]
    pub fn allows(&self, stage: &Stage<'_>, chances: Chances, late_before: f64, tolerance: f64) -> bool {
        chances.cancel <= stage.case.cancel_limit + tolerance
            && late_before + chances.late <= self.room.late_limit + tolerance
    }
}
