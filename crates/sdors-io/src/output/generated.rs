//! Invented weeks that run in order, for benchmarks.

mod catalogue;

use super::files::{OutputError, write_new_files};
use catalogue::{ALIKE, SPECIALTIES, Specialty};
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use sdors_model::{Size, Stream};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// How often each urgency occurs, from 1 to 5.
const URGENCY_SHARES: [u32; 5] = [35, 30, 20, 10, 5];
const DAYS_WAITED: RangeInclusive<u32> = 10..=200;
/// The chance that a patient of the highest urgency is mandatory.
const MANDATORY: f64 = 0.25;
/// The chance that a patient names their surgeon.
const NAMES_A_SURGEON: f64 = 0.65;
/// A patient's own mean is their procedure's times a factor from this range.
const OWN_FACTOR: RangeInclusive<f64> = 0.8..=1.25;
/// In a trust's mix it is doubled this many times, and their deviation is this share of it.
const TRUST_DOUBLINGS: RangeInclusive<f64> = -0.7..=0.8;
const TRUST_SPREAD: RangeInclusive<f64> = 0.22..=0.55;
/// The chance that a room's day is a morning and an afternoon session.
const SPLIT_DAY: f64 = 0.3;
/// Lists for each surgeon in a week of five days.
const LISTS_PER_SURGEON: usize = 3;
/// On a rota, the chance that a surgeon is free on a day, and that they are then tied to their own hospital.
const ON_DUTY: f64 = 0.8;
const TIED_TO_HOSPITAL: f64 = 0.5;
/// Free beds for each room, in tenths, and the nights past the last day that have a limit.
const TENTHS_OF_BEDS_PER_ROOM: usize = 24;
const NIGHTS_AFTER: usize = 2;

/// What a generated week has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeekKind {
    /// Suites, and one law for all patients.
    Alike,
    /// Suites, 31 laws, and rooms that take anyone.
    Pooled,
    /// Sessions that belong to surgeons.
    Blocks,
    /// The same, with a law for each patient.
    Own,
    /// Suites, a rota of surgeons, and beds.
    Open,
    /// Sessions with a case mix like a hospital trust's: a law for each patient, wide deviations, lists of one to
    /// twenty cases, and tight limits on risk.
    Trust,
}

struct Surgeon {
    name: String,
    specialty: &'static Specialty,
    hospital: usize,
}

struct Generator<R> {
    size: Size,
    kind: WeekKind,
    rng: R,
    specialties: &'static [Specialty],
    /// Those who have a session or a duty.
    surgeons: Vec<Surgeon>,
}

/// Writes a plan, and returns its files. It writes nothing if any of them exists.
pub fn write_generated_week(
    folder: &Path,
    size: Size,
    kind: WeekKind,
    seed: u64,
) -> Result<Vec<PathBuf>, OutputError> {
    write_new_files(folder, &generated_week(size, kind, seed))
}

/// That plan's files, by name and text.
#[doc(hidden)]
pub fn generated_week(size: Size, kind: WeekKind, seed: u64) -> Vec<(&'static str, String)> {
    let specialties: &[Specialty] = if kind == WeekKind::Alike { &[ALIKE] } else { &SPECIALTIES };
    let mut generator = Generator {
        size,
        kind,
        rng: Stream::Parameters.rng(seed, "week"),
        specialties,
        surgeons: Vec::new(),
    };
    let mut files = match kind {
        WeekKind::Alike | WeekKind::Pooled => vec![("suites.csv", generator.suites())],
        WeekKind::Blocks | WeekKind::Own | WeekKind::Trust => vec![("sessions.csv", generator.sessions())],
        WeekKind::Open => vec![
            ("suites.csv", generator.suites()),
            ("surgeons.csv", generator.rota()),
            ("beds.csv", generator.beds()),
        ],
    };
    files.push(("procedures.csv", generator.procedures()));
    files.push(("patients.csv", generator.patients()));
    let tables: String =
        files.iter().map(|(file, _)| format!("{} = \"{file}\"\n", file.trim_end_matches(".csv"))).collect();
    let (turnover, limits) = match kind {
        WeekKind::Alike | WeekKind::Pooled => (20, "max_cancel_chance = 1\n"),
        WeekKind::Blocks | WeekKind::Own | WeekKind::Open => {
            (20, "max_cancel_chance = 0.15\nmax_late_chance = 0.2\n")
        }
        WeekKind::Trust => (15, "max_cancel_chance = 0.1\nmax_late_chance = 0.25\n"),
    };
    let plan = format!(
        "# An invented week: {size}, seed {seed}.\n{tables}policy = \"in-order\"\nturnover_minutes = {turnover}\novertime_cost = 30\n{limits}"
    );
    files.insert(0, ("plan.toml", plan));
    files
}

/// One of the items, each as likely as its share.
fn by_share<'a, T>(rng: &mut impl Rng, items: &'a [T], share: impl Fn(&T) -> u32) -> (usize, &'a T) {
    let mut ticket = rng.random_range(0..items.iter().map(&share).sum::<u32>());
    for (index, item) in items.iter().enumerate() {
        match ticket.checked_sub(share(item)) {
            Some(left) => ticket = left,
            None => return (index, item),
        }
    }
    unreachable!("the ticket is below the sum of the shares")
}

impl<R: Rng> Generator<R> {
    /// Each hospital with each day, both from 1.
    fn sites(&self) -> impl Iterator<Item = (usize, usize)> + use<R> {
        let days = self.size.days();
        (1..=self.size.hospitals()).flat_map(move |hospital| (1..=days).map(move |day| (hospital, day)))
    }

    fn new_surgeon(&mut self, hospital: usize) -> usize {
        let (_, specialty) = by_share(&mut self.rng, self.specialties, |specialty| specialty.share);
        let number = 1 + self.surgeons.iter().filter(|other| other.specialty.name == specialty.name).count();
        self.surgeons.push(Surgeon { name: format!("{} {number}", specialty.name), specialty, hospital });
        self.surgeons.len() - 1
    }

    /// Hours and costs as in the paper's Table A.1.
    fn suites(&mut self) -> String {
        let mut table = String::from("hospital,day,rooms,minutes,suite_cost,room_cost\n");
        for (hospital, day) in self.sites() {
            let minutes = 420 + 30 * self.rng.random_range(0..=2);
            let (suite_cost, room_cost) =
                (self.rng.random_range(1500..=2500), self.rng.random_range(4000..=6000));
            table += &format!("H{hospital},{day},{},{minutes},{suite_cost},{room_cost}\n", self.size.rooms());
        }
        table
    }

    fn sessions(&mut self) -> String {
        let mut table = String::from("hospital,day,room,start,end,surgeon,specialty\n");
        let most_lists = (LISTS_PER_SURGEON * self.size.days()).div_ceil(5);
        // For each surgeon, the days of their lists.
        let mut days: Vec<Vec<usize>> = Vec::new();
        for (hospital, day) in self.sites() {
            for room in 1..=self.size.rooms() {
                let hours: &[&str] = if self.rng.random_bool(SPLIT_DAY) {
                    &["08:30,12:30", "13:30,17:30"]
                } else if self.kind == WeekKind::Trust {
                    &["08:30,17:30"]
                } else {
                    &["08:30,17:00"]
                };
                for hours in hours {
                    let is_free = |&index: &usize| {
                        self.surgeons[index].hospital == hospital
                            && days[index].len() < most_lists
                            && !days[index].contains(&day)
                    };
                    let free: Vec<usize> = (0..self.surgeons.len()).filter(is_free).collect();
                    let index =
                        free.choose(&mut self.rng).copied().unwrap_or_else(|| self.new_surgeon(hospital));
                    days.resize(self.surgeons.len(), Vec::new());
                    days[index].push(day);
                    let Surgeon { name, specialty, .. } = &self.surgeons[index];
                    table += &format!("H{hospital},{day},Theatre {room},{hours},{name},{}\n", specialty.name);
                }
            }
        }
        table
    }

    fn rota(&mut self) -> String {
        let mut table = String::from("surgeon,specialty,day,hospital\n");
        for index in 0..(5 * self.size.hospitals() * self.size.rooms()).div_ceil(LISTS_PER_SURGEON) {
            self.new_surgeon(1 + index % self.size.hospitals());
            let Surgeon { name, specialty, hospital } = &self.surgeons[index];
            let sure_day = 1 + index % self.size.days();
            for day in 1..=self.size.days() {
                if self.rng.random_bool(ON_DUTY) || day == sure_day {
                    let hospital = if self.rng.random_bool(TIED_TO_HOSPITAL) {
                        format!("H{hospital}")
                    } else {
                        String::new()
                    };
                    table += &format!("{name},{},{day},{hospital}\n", specialty.name);
                }
            }
        }
        table
    }

    fn beds(&self) -> String {
        let beds = (TENTHS_OF_BEDS_PER_ROOM * self.size.rooms()).div_ceil(10);
        let nights = |hospital: usize| {
            (1..=self.size.days() + NIGHTS_AFTER)
                .map(move |day| format!("H{hospital},Surgical,{day},{beds}\n"))
        };
        String::from("hospital,ward,day,beds\n")
            + &(1..=self.size.hospitals()).flat_map(nights).collect::<String>()
    }

    fn procedures(&self) -> String {
        let mut table = String::from("procedure,mean_minutes,sd_minutes,ward,nights\n");
        for procedure in self.specialties.iter().flat_map(|specialty| specialty.procedures) {
            let ward = if procedure.nights > 0 { "Surgical" } else { "" };
            table += &format!(
                "{},{},{},{ward},{}\n",
                procedure.name, procedure.mean, procedure.sd, procedure.nights
            );
        }
        table
    }

    /// Where there are surgeons, a patient has the specialty of one of them.
    fn patients(&mut self) -> String {
        let team = if self.surgeons.is_empty() { "" } else { ",specialty,surgeon" };
        let own = if matches!(self.kind, WeekKind::Own | WeekKind::Trust) {
            ",mean_minutes,sd_minutes"
        } else {
            ""
        };
        let mut table = format!("id,urgency,days_waited,procedure,mandatory{team}{own}\n");
        let rng = &mut self.rng;
        for id in 1..=self.size.patients() {
            let surgeon = self.surgeons.choose(rng);
            let specialty = surgeon.map_or_else(
                || by_share(rng, self.specialties, |specialty| specialty.share).1,
                |surgeon| surgeon.specialty,
            );
            let procedure = &specialty.procedures[rng.random_range(0..specialty.procedures.len())];
            let (below_urgency, _) = by_share(rng, &URGENCY_SHARES, |&share| share);
            let urgency = below_urgency + 1;
            let may_be_mandatory = urgency == URGENCY_SHARES.len() && self.kind != WeekKind::Trust;
            let mandatory = if may_be_mandatory && rng.random_bool(MANDATORY) { "yes" } else { "no" };
            table += &format!(
                "P{id:04},{urgency},{},{},{mandatory}",
                rng.random_range(DAYS_WAITED),
                procedure.name
            );
            if let Some(surgeon) = surgeon {
                table += &format!(
                    ",{},{}",
                    specialty.name,
                    if rng.random_bool(NAMES_A_SURGEON) { &surgeon.name } else { "" }
                );
            }
            if self.kind == WeekKind::Own {
                let [mean, sd] = [procedure.mean, procedure.sd]
                    .map(|minutes| f64::from(minutes) * rng.random_range(OWN_FACTOR));
                table += &format!(",{mean:.0},{sd:.0}");
            } else if self.kind == WeekKind::Trust {
                let mean = f64::from(procedure.mean) * rng.random_range(TRUST_DOUBLINGS).exp2();
                table += &format!(",{mean:.1},{:.1}", mean * rng.random_range(TRUST_SPREAD));
            }
            table.push('\n');
        }
        table
    }
}
