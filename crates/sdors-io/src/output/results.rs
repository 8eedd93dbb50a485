//! What every writer reads.

use super::ends::EndsBy;
use super::obstacle::LeftOut;
use super::risk::{AtRisk, LIKELY_LATE, REAL_RISK, RoomAtRisk, at_risk};
use super::words::{amount, percent, place, ward};
use crate::input::actual::Actual;
use crate::input::load::Input;
use sdors_model::{Costs, PatientId, Policy, Schedule};
use sdors_saa::Assessment;
use sdors_search::{Outcome, Status};
use sdors_ward::{Breach, Judgement, Limit};

/// A schedule, how it was judged, and the solve that found it.
pub(super) struct Results<'a> {
    pub input: &'a Input,
    pub schedule: &'a Schedule,
    pub costs: Costs,
    pub basis: Basis<'a>,
    /// Nothing for a schedule that the user gave.
    pub solve: Option<Solve<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Solve<'a> {
    pub method: &'a str,
    pub outcome: &'a Outcome,
}

/// What the figures rest on.
#[derive(Clone, Copy)]
pub(super) enum Basis<'a> {
    Sampled(Sampled<'a>),
    Exact(Exact<'a>),
}

/// The paper's model on its planning scenarios, with assessments on fresh ones.
#[derive(Clone, Copy)]
pub(super) struct Sampled<'a> {
    pub optimal: &'a Assessment,
    pub in_order: &'a Assessment,
    pub deterministic: Option<&'a str>,
    pub planned_on_means: Option<&'a Assessment>,
}

/// Lists in order on the distributions themselves.
#[derive(Clone, Copy)]
pub(super) struct Exact<'a> {
    pub judgement: &'a Judgement,
    pub left_out: &'a [LeftOut],
    /// By list.
    pub ends: &'a [EndsBy],
    /// The lists on the minutes that their cases took.
    pub actual: Option<&'a Actual>,
}

impl Solve<'_> {
    pub fn status(&self) -> &'static str {
        match self.outcome.status {
            Status::Optimal => "optimal",
            Status::GapReached => "within the gap asked for",
            Status::PrecisionLimit => "as close as rounding allows with such costs",
            Status::Interrupted => "interrupted",
            _ => "stopped at the time limit",
        }
    }

    /// The gap in money.
    pub fn gap_amount(&self) -> Option<f64> {
        self.outcome.bound.map(|bound| (self.outcome.objective() - bound).max(0.0))
    }
}

impl Results<'_> {
    pub fn policy(&self) -> Policy {
        self.input.instance.policy()
    }

    /// Each patient's chance of cancellation when the lists run in order.
    pub fn cancel_chances(&self) -> &[f64] {
        match self.basis {
            Basis::Sampled(sampled) => &sampled.in_order.cancel_chances,
            Basis::Exact(exact) => &exact.judgement.cancel_chances,
        }
    }

    /// The chance that one of the schedule's lists ends late when run in order.
    pub fn late_chance(&self, list: usize) -> f64 {
        match self.basis {
            Basis::Sampled(sampled) => sampled.in_order.overrun_chances[list],
            Basis::Exact(exact) => exact.judgement.lists[list].late_chance,
        }
    }

    /// Each patient's chance of cancellation under both policies, or twice under the only one.
    fn both_cancel_chances(&self) -> [&[f64]; 2] {
        let other = match self.basis {
            Basis::Sampled(sampled) => &sampled.optimal.cancel_chances,
            Basis::Exact(_) => self.cancel_chances(),
        };
        [self.cancel_chances(), other]
    }

    pub fn at_risk(&self) -> Vec<AtRisk> {
        at_risk(&self.input.instance, self.both_cancel_chances())
    }

    pub fn rooms_at_risk(&self) -> Vec<RoomAtRisk> {
        let [one, other] = self.both_cancel_chances();
        let with_chance =
            |&patient: &PatientId| AtRisk { patient, chance: one[patient.0].max(other[patient.0]) };
        let rooms = self.schedule.rooms().iter().enumerate().map(|(list, room)| RoomAtRisk {
            list,
            late_chance: self.late_chance(list),
            patients: room
                .patients
                .iter()
                .map(with_chance)
                .filter(|found| found.chance >= REAL_RISK)
                .collect(),
        });
        rooms.filter(|room| room.late_chance >= LIKELY_LATE || !room.patients.is_empty()).collect()
    }

    /// The patients in no room who are not mandatory.
    pub fn postponed(&self) -> Vec<PatientId> {
        let instance = &self.input.instance;
        self.schedule
            .postponed(instance)
            .into_iter()
            .filter(|&patient| !instance[patient].mandatory)
            .collect()
    }

    /// What kept each patient out of the schedule, where that is known.
    pub fn left_out(&self) -> &[LeftOut] {
        match self.basis {
            Basis::Sampled(_) => &[],
            Basis::Exact(exact) => exact.left_out,
        }
    }

    /// The mandatory patients among those, the most urgent first, and then the dearest to cancel.
    pub fn unplaced(&self) -> Vec<&LeftOut> {
        let instance = &self.input.instance;
        let mut unplaced: Vec<&LeftOut> =
            self.left_out().iter().filter(|left| instance[left.patient].mandatory).collect();
        unplaced.sort_by(|a, b| {
            let (a, b) = (&instance[a.patient], &instance[b.patient]);
            b.urgency_class().cmp(&a.urgency_class()).then(b.cancel_cost.total_cmp(&a.cancel_cost))
        });
        unplaced
    }

    pub fn breaches(&self) -> &[Breach] {
        match self.basis {
            Basis::Sampled(_) => &[],
            Basis::Exact(exact) => &exact.judgement.breaches,
        }
    }

    /// A line for each broken limit on risk, and for each night on which the fixed bookings overfill a ward.
    pub fn broken_limits(&self) -> Vec<String> {
        let (instance, teams) = (&self.input.instance, self.input.instance.teams());
        let overfull = teams
            .beds
            .iter()
            .zip(self.schedule.beds_taken(instance))
            .filter(|(beds, taken)| *taken > beds.free);
        let overfull = overfull.map(|(beds, taken)| {
            let day = self.input.calendar.label_in_text(beds.day);
            let what = if beds.daytime { "daytime places on" } else { "beds on the night of" };
            format!(
                "{} needs {taken} {what} {day}, and has {} free; the fixed bookings alone do that",
                ward(instance, beds),
                beds.free
            )
        });
        self.breaches().iter().map(|breach| self.describe(breach)).chain(overfull).collect()
    }

    pub fn describe(&self, breach: &Breach) -> String {
        let list = place(self.input, &self.schedule.rooms()[breach.list]);
        let (chance, most) = (100.0 * breach.chance, percent(breach.most));
        let is_settled = self.solve.is_none_or(|solve| solve.outcome.breaches_proved);
        let cause = match (breach.by_fixed_bookings, is_settled) {
            (false, _) => "",
            (true, true) => "; the fixed bookings alone do that",
            (true, false) => {
                "; the time ran out before the fixed bookings were fitted within the limits, and a longer solve may fit them"
            }
        };
        match breach.limit {
            Limit::Cancel(patient) => {
                let id = &self.input.instance[patient].id;
                format!(
                    "patient {id} ({list}) has a {chance:.1} % chance of cancellation, over the max_cancel_chance of {most}{cause}"
                )
            }
            _ => format!(
                "{list} has a {chance:.1} % chance of ending late, over the max_late_chance of {most}{cause}"
            ),
        }
    }

    /// A caution, if the cost on fresh scenarios is further from the objective than the gap and its own margin.
    pub fn sampling_caution(&self) -> Option<String> {
        let Basis::Sampled(Sampled { optimal, deterministic: None, .. }) = self.basis else { return None };
        let gap = self.solve?.gap_amount()?;
        let difference = optimal.objective.mean - self.costs.total();
        (difference.abs() > gap.max(optimal.objective.half_width).max(1.0)).then(|| {
            format!(
                "On fresh scenarios this schedule costs {} {} than on the {} that it was planned on, which is more than \
                 the gap of {}. So the sample, not the search, limits it: plan on more --scenarios, or use --policy \
                 in-order, which samples nothing.",
                amount(difference.abs()),
                if difference > 0.0 { "more" } else { "less" },
                amount(self.input.instance.scenarios().count() as f64),
                amount(gap),
            )
        })
    }
}
