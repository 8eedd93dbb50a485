//! Solving, and judging what was found.

use super::answer::Answer;
use super::failure::Failure;
use crate::{Enhancements, Method, Progress, Settings};
use sdors_io::{ExactReview, Input, Review, risk_warnings};
use sdors_saa::{Assessment, Policy, assess};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// The time kept back from the solve to order, assess and explain the schedule: so much, and so much for each patient.
const REVIEWING: Duration = Duration::from_millis(150);
const REVIEWING_PER_PATIENT: Duration = Duration::from_micros(50);
/// The same for writing the summary or the JSON, and the files.
const WRITING: Duration = Duration::from_millis(50);
const WRITING_PER_PATIENT: Duration = Duration::from_micros(15);
const WRITING_FILES_PER_PATIENT: Duration = Duration::from_micros(50);
/// The most of the limit that is kept back.
const MOST_RESERVED: f64 = 0.3;
/// The reasons get this long however short the limit is, which is all that an ordinary week needs.
const LEAST_TIME_FOR_REASONS: Duration = Duration::from_millis(300);
/// The share of the time limit that the report's plan on means may take.
const MOST_FOR_MEANS: f64 = 0.25;

/// A request to solve.
pub struct Solve {
    /// The time limit is for the whole command. The seed is the input's, and the threads are the current pool's.
    pub settings: Settings,
    /// When the command began.
    pub started: Instant,
    /// Whether a number of scenarios was given.
    pub names_scenarios: bool,
    /// Whether the answer has its files.
    pub with_files: bool,
}

impl Solve {
    /// A warning for each option that changes nothing.
    pub fn idle_options(&self, input: &Input) -> Vec<&'static str> {
        let mut warnings = Vec::new();
        if self.settings.method == Method::Price && self.settings.enhancements != Enhancements::default() {
            warnings.push("enhancements belong to the paper's methods, and do not change --method price");
        }
        if self.names_scenarios && input.instance.policy() == Policy::InOrder {
            warnings.push("--scenarios does not change a plan that runs in order, which samples nothing");
        }
        warnings
    }

    /// Solves, and calls `watch` many times a second.
    pub fn run(&self, input: &Input, watch: impl FnMut(Progress)) -> Result<Answer, Failure> {
        let in_order = input.instance.policy() == Policy::InOrder;
        // The report's comparison comes first, so that little is left to do when the solve is stopped.
        let compares = self.with_files && !in_order;
        let planned_on_means = compares.then(|| planned_on_means(input, || self.must_hurry())).flatten();

        let outcome = crate::solve_watching(&input.instance, &self.settings_from_now(input), watch)?;
        if in_order {
            let solved = Instant::now();
            let hurry = || solved.elapsed() > LEAST_TIME_FOR_REASONS && self.must_write(input);
            return Answer::exact(&ExactReview::in_time(input, outcome, hurry), self.with_files);
        }
        let mut review = Review::new(input, self.settings.method.name(), outcome)?;
        review.deterministic = self.settings.deterministic.map(|durations| durations.name().into());
        review.planned_on_means = planned_on_means;
        Ok(Answer {
            json: review.to_json(),
            summary: review.to_string(),
            warnings: risk_warnings(&input.instance, [&review.optimal, &review.in_order]),
            files: self.with_files.then(|| review.render()).transpose()?,
        })
    }

    fn must_hurry(&self) -> bool {
        let stop = &self.settings.stop;
        let is_late = |limit: Duration| self.started.elapsed() > limit.mul_f64(MOST_FOR_MEANS);
        stop.interrupt.load(Ordering::Relaxed) || stop.time_limit.is_some_and(is_late)
    }

    fn must_write(&self, input: &Input) -> bool {
        let stop = &self.settings.stop;
        let is_late = |limit: Duration| self.started.elapsed() + self.time_to_write(input) > limit;
        stop.interrupt.load(Ordering::Relaxed) || stop.time_limit.is_some_and(is_late)
    }

    fn time_to_write(&self, input: &Input) -> Duration {
        let per_patient = if self.with_files { WRITING_FILES_PER_PATIENT } else { WRITING_PER_PATIENT };
        WRITING + per_patient * input.instance.patients().len() as u32
    }

    fn settings_from_now(&self, input: &Input) -> Settings {
        let patients = input.instance.patients().len() as u32;
        let reserve = REVIEWING + REVIEWING_PER_PATIENT * patients + self.time_to_write(input);
        let left = |limit: Duration| {
            limit.saturating_sub(self.started.elapsed() + reserve.min(limit.mul_f64(MOST_RESERVED)))
        };
        let mut settings = self.settings.clone();
        settings.stop.time_limit = settings.stop.time_limit.map(left);
        settings.seed = input.seed;
        settings.threads = Some(rayon::current_num_threads());
        settings
    }
}

/// Nothing if the search had to be cut short: a hurried schedule would flatter the real one.
fn planned_on_means(input: &Input, hurry: impl Fn() -> bool) -> Option<Assessment> {
    let schedule = crate::plan_on_means(&input.instance, input.seed, &hurry).ok().filter(|_| !hurry())?;
    assess(&input.instance, &schedule, Policy::Optimal, Review::sample(input)).ok()
}

/// One line on a running solve.
pub fn describe(progress: Progress) -> String {
    let proof = progress
        .bound
        .zip(progress.gap())
        .map_or("no bound yet".into(), |(bound, gap)| format!("bound {bound:.1}  gap {:.3} %", 100.0 * gap));
    format!("{:.1} s  best {:.1}  {proof}", progress.seconds, progress.objective)
}
