//! Which surgeons can work where, and on whom.

use crate::quota::TICKS_PER_MINUTE;
use crate::{Instance, PatientId, SpecialtyId, Suite, SuiteId, SurgeonId};
use std::collections::BTreeSet;

impl Instance {
    /// Who can lead a list in the suite or, in a shared session, take a case. `None` among them stands for a list or
    /// a case that needs no surgeon.
    pub fn leaders(&self, suite: SuiteId) -> Vec<Option<SurgeonId>> {
        let suite = &self[suite];
        let session = suite.session.as_ref();
        let sharers = session.and_then(|session| session.shared_by.as_deref()).unwrap_or_default();
        let own = session.and_then(|session| session.surgeon).into_iter().chain(sharers.iter().copied());
        let mut leaders: Vec<Option<SurgeonId>> = own.map(Some).collect();
        if leaders.is_empty() {
            leaders = self.on_duty(suite);
        }
        leaders.retain(|surgeon| surgeon.is_none_or(|surgeon| self.teams().is_on_shift(surgeon, suite)));
        leaders.sort_unstable();
        leaders.dedup();
        leaders
    }

    /// For a suite that is nobody's. With no rota, a list has no surgeon, and any can take a case in a shared session.
    fn on_duty(&self, suite: &Suite) -> Vec<Option<SurgeonId>> {
        let teams = self.teams();
        let Some(rota) = &teams.rota else {
            let anyone = (0..teams.surgeons.len()).map(|surgeon| Some(SurgeonId(surgeon)));
            return [None].into_iter().chain(anyone.filter(|_| suite.is_shared())).collect();
        };
        let kept_for = suite.session.as_ref().and_then(|session| session.specialty);
        let suits = |surgeon: &SurgeonId| {
            kept_for.zip(teams.surgeons[surgeon.0].specialty).is_none_or(|(a, b)| a == b)
        };
        let there = rota
            .iter()
            .filter(|duty| duty.day == suite.day && duty.hospital.is_none_or(|only| only == suite.hospital));
        there.map(|duty| duty.surgeon).filter(suits).map(Some).collect()
    }

    /// The specialty of a list: its session's, or else its surgeon's.
    pub fn specialty(&self, suite: SuiteId, surgeon: Option<SurgeonId>) -> Option<SpecialtyId> {
        let of_session = self[suite].session.as_ref().and_then(|session| session.specialty);
        of_session.or_else(|| self.teams().surgeons[surgeon?.0].specialty)
    }

    /// Whether the patient may go on a list of this surgeon in the suite.
    #[inline]
    pub fn admits(&self, patient: PatientId, suite: SuiteId, surgeon: Option<SurgeonId>) -> bool {
        self.why_not(patient, suite, surgeon).is_none()
    }

    /// The same as far as surgeon and specialty go, whatever the day and the room.
    #[doc(hidden)]
    #[inline]
    pub fn suits(&self, patient: PatientId, suite: SuiteId, surgeon: Option<SurgeonId>) -> bool {
        self[patient].why_not_with(surgeon, self.specialty(suite, surgeon)).is_none()
    }

    /// The restriction that keeps the patient off such a list.
    #[doc(hidden)]
    #[inline]
    pub fn why_not(
        &self,
        patient: PatientId,
        suite: SuiteId,
        surgeon: Option<SurgeonId>,
    ) -> Option<&'static str> {
        let patient = &self[patient];
        patient
            .why_not_with(surgeon, self.specialty(suite, surgeon))
            .or_else(|| patient.why_not_in(&self[suite]))
    }

    /// For each of [`Teams::quotas`](crate::Teams::quotas), the minutes of the fixed bookings that no other surgeon can
    /// take, rounded up. A quota under that leaves no schedule.
    pub fn fixed_minutes(&self) -> Vec<u32> {
        let mut ticks = vec![0; self.teams().quotas.len()];
        for id in self.patient_ids().take_while(|_| !self.teams().quotas.is_empty()) {
            let Some(booking) = self[id].fixed else { continue };
            let admitting = |suite: SuiteId| {
                self.leaders(suite).into_iter().filter(move |&surgeon| self.admits(id, suite, surgeon))
            };
            let possible: BTreeSet<Option<SurgeonId>> =
                self.suites_at(booking.hospital, booking.day).flat_map(admitting).collect();
            let only = possible.first().filter(|_| possible.len() == 1);
            if let Some(quota) = only.and_then(|&surgeon| self.teams().quota(surgeon, booking.day)) {
                ticks[quota] += self[id].expected_ticks();
            }
        }
        ticks.into_iter().map(|ticks| ticks.div_ceil(TICKS_PER_MINUTE) as u32).collect()
    }
}
