use crate::model::InOrder;
use sdors_model::{PatientId, RoomModel, SuiteId};

/// A rough chance this close to its limit may be on either side of it.
const DOUBT: f64 = 0.01;
/// The coarse grid blurs a clock whose deviation is under this many cells.
const SHARP_CLOCK: f64 = 1.5;
/// A rough chance this close to 0 or 1 is beyond that blur.
const CERTAIN: f64 = 1e-3;
/// The longest list that is ordered without allocating.
const SHORT_LIST: usize = 24;

/// [`InOrder`] on the coarse grid, for local search. Where the grid could misjudge a limit, it asks the exact model.
#[derive(Debug, Clone, Copy)]
pub struct Rough<'a>(pub &'a InOrder);

impl Rough<'_> {
    /// The risk on the coarse grid alone, whatever the limits.
    pub fn risk_without_limits(&self, suite: SuiteId, list: &[PatientId]) -> f64 {
        let (model, room) = (self.0, self.0.room(suite));
        let mut clock = model.rough_opening(room);
        let mut risk = 0.0;
        for case in model.in_running_order(list).into_iter().map(|patient| model.case(patient)) {
            let chances = clock.chances(model.level(), model.rough_law(case));
            risk += case.cancel_cost * chances.cancel + room.overtime_cost * chances.late_minutes;
            clock = clock.after(model.level(), model.rough_law(case));
        }
        risk
    }

    /// Nothing if only the exact model can tell.
    fn risk_in_order(&self, suite: SuiteId, list: &[PatientId]) -> Option<f64> {
        let model = self.0;
        let room = model.room(suite);
        let sharp_variance = (SHARP_CLOCK * model.step() as f64).powi(2);
        let mut clock = model.rough_opening(room);
        let mut risk = 0.0;
        let mut late = 0.0;
        let mut variance = 0.0;
        let mut in_doubt = false;
        for (index, &patient) in list.iter().enumerate() {
            let case = model.case(patient);
            let law = model.rough_law(case);
            let chances = clock.chances(model.level(), law);
            if variance < sharp_variance && (CERTAIN..1.0 - CERTAIN).contains(&chances.cancel) {
                return None;
            } else if chances.cancel > case.cancel_limit + DOUBT {
                return Some(f64::INFINITY);
            }
            in_doubt |= case.cancel_limit < 1.0 && chances.cancel > case.cancel_limit - DOUBT;
            risk += case.cancel_cost * chances.cancel + room.overtime_cost * chances.late_minutes;
            late += chances.late;
            variance += model.law(case).variance;
            if index + 1 < list.len() {
                clock = clock.after(model.level(), law);
            }
        }
        let late_limit = model.late_limit(suite, list);
        let blurs_lateness = variance < sharp_variance && late > CERTAIN;
        if late > late_limit + DOUBT && !blurs_lateness {
            return Some(f64::INFINITY);
        }
        in_doubt |= blurs_lateness || (late_limit < 1.0 && late > late_limit - DOUBT);
        (!in_doubt).then_some(risk)
    }
}

impl RoomModel for Rough<'_> {
    fn risk(&self, suite: SuiteId, list: &[PatientId]) -> f64 {
        let mut buffer = [PatientId(0); SHORT_LIST];
        let rough = match buffer.get_mut(..list.len()) {
            Some(ordered) => {
                ordered.copy_from_slice(list);
                ordered.sort_unstable_by_key(|&patient| self.0.case(patient).rank);
                self.risk_in_order(suite, ordered)
            }
            None => self.risk_in_order(suite, &self.0.in_running_order(list)),
        };
        rough.unwrap_or_else(|| self.0.risk(suite, list))
    }

    fn alike(&self, one: SuiteId, other: SuiteId) -> bool {
        self.0.alike(one, other)
    }
}
