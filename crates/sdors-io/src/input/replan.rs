//! Planning again in midweek: earlier days are closed, and bookings that patients have been told of stay.

use super::calendar::{Day, not_a_day};
use super::keep;
use super::load::Input;
use super::quotas::allow_for_fixed_bookings;
use super::schedule::told;
use sdors_model::Patient;
use sdors_table::{Document, Fault, Findings, InputError, Moment, Spelling, weekday};
use std::path::Path;

/// Messages about the first day name this in place of a file.
const FROM: &str = "--from";

impl Input {
    /// The same input with the days before `from` closed, which is a number, a date or a weekday. The bookings of the
    /// schedule `keep` from that day on are fixed to their hospital and date, and to their session and surgeon.
    /// Anyone who was booked earlier is free again. Costs stay as they are, and new warnings follow the old ones.
    pub fn planned_again(self, keep: Option<&Path>, from: Option<&str>) -> Result<Self, InputError> {
        self.planned_again_with(keep.map(Document::read).transpose()?.as_ref(), from)
    }

    /// The same with a schedule that has been read, or that a program holds.
    #[doc(hidden)]
    pub fn planned_again_with(
        mut self,
        keep: Option<&Document>,
        from: Option<&str>,
    ) -> Result<Self, InputError> {
        let first = from
            .map_or(Ok(0), |text| self.first_open_day(text))
            .map_err(|cause| Fault::new(FROM.as_ref(), cause))?;
        let mut findings = Findings::default();
        let mut patients = self.instance.patients().to_vec();
        patients.iter_mut().for_each(|patient| self.free_from_the_past(patient, first, &mut findings));
        if let Some(schedule) = keep {
            let bookings = told::read(schedule, &self, &mut findings)?;
            let from_then_on = bookings.iter().filter(|told| told.day >= first as i64);
            keep::fix_bookings(&self, from_then_on, &mut patients, &mut findings);
        }
        if first > 0 && !self.instance.teams().beds.is_empty() {
            let cause = "patients who were operated on earlier days take no bed here; the beds table must allow for them";
            findings.warnings.push(Fault::new(FROM.as_ref(), cause));
        }
        findings.check()?;

        let suites = self.instance.suites().iter().filter(|suite| suite.day >= first).cloned().collect();
        let instance = self.instance.with_patients(patients, self.instance.scenarios().clone());
        let instance = instance.and_then(|instance| instance.with_suites(suites));
        let culprit = keep.map_or(FROM.as_ref(), |schedule| schedule.name.as_path());
        let instance = instance.map_err(|error| Fault::new(culprit, error))?;
        self.instance = allow_for_fixed_bookings(instance, &self.calendar, culprit, &mut findings.warnings)?;
        self.kept_schedule = keep.filter(|schedule| schedule.is_file).map(|schedule| schedule.name.clone());
        self.warnings.extend(findings.warnings);
        Ok(self)
    }

    fn first_open_day(&self, text: &str) -> Result<usize, String> {
        let date = || {
            Spelling::parse(text)?.resolve(None).or_else(|| self.reading_within(text))?.date.map(Day::Date)
        };
        let day = text.trim().parse::<u16>().ok().map(|number| Day::Number(number.into()));
        let day = day.or(weekday(text).map(Day::Weekday)).or_else(date);
        let days = self.instance.days();
        let day = day.ok_or_else(|| not_a_day(text))?.in_plan_of(days)?;
        match day.offset(&self.calendar)?.max(0) as usize {
            first if first < days => Ok(first),
            _ => Err(format!(
                "{text} is after the plan's last day ({})",
                self.calendar.label(days.saturating_sub(1))
            )),
        }
    }

    /// Of the two readings of a date such as 03/04/2027, the only one that is a day of the plan.
    fn reading_within(&self, text: &str) -> Option<Moment> {
        let is_within = |moment: &Moment| {
            let offset = moment.date.and_then(|date| self.calendar.offset(date).ok());
            offset.is_some_and(|offset| (0..self.instance.days() as i64).contains(&offset))
        };
        let mut within = Spelling::parse(text)?.readings().filter(is_within);
        within.next().filter(|_| within.next().is_none())
    }

    /// A booking or a deadline on a day that is now closed leaves the patient mandatory, on any day.
    fn free_from_the_past(&self, patient: &mut Patient, first: usize, findings: &mut Findings) {
        let was_fixed = patient.fixed.take_if(|booking| booking.day < first).is_some();
        let was_due = patient.latest_day.take_if(|day| *day < first).is_some();
        if was_fixed || was_due {
            let why =
                if was_fixed { "was fixed on a day that is now closed" } else { "is past their latest day" };
            let cause = format!("patient {} {why}, and is mandatory on any day that is left", patient.id);
            findings.warnings.push(Fault::new(FROM.as_ref(), cause));
        }
    }
}
