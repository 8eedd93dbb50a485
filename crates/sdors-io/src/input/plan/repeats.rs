//! A repeating timetable: the weeks in which a weekday's row holds.

use super::days::Days;
use super::rules::Rule;
use crate::input::calendar::Day;
use sdors_model::limits;
use sdors_table::names::words;
use sdors_table::{Column, Fault, Record, Table};

const WEEK: Column<'static> = Column::text("week").also(&["weeks"]);
pub(super) const RULE: Rule = Rule { column: WEEK, meaning: "it places a weekday's row in a cycle of weeks" };

pub(super) const DAYS_IN_A_WEEK: usize = 7;
pub(super) const MOST_WEEKS: usize = limits::DAYS / DAYS_IN_A_WEEK;
/// Words in a cell that say nothing, and those that stand for every week.
const FILLERS: [&str; 5] = ["week", "weeks", "wk", "w", "and"];
const EVERY_WEEK: [&str; 4] = ["all", "every", "weekly", "both"];
/// Weeks 1, 2 and so on as letters.
const LETTERS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

/// How particular a row is about its days. Where two rows collide, the more particular one holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Rank {
    EveryDay,
    EveryWeek,
    SomeWeeks,
    Dated,
}

impl Rank {
    /// The more particular ones.
    pub fn above(self) -> impl Iterator<Item = Self> {
        [Self::EveryWeek, Self::SomeWeeks, Self::Dated].into_iter().filter(move |&other| other > self)
    }
}

/// A row's weeks in the cycle.
enum Weeks {
    Every,
    Odd,
    Even,
    /// From 1.
    These(Vec<usize>),
}

impl Weeks {
    fn of_row(record: Record<'_>) -> Result<Self, Fault> {
        let Some(text) = record.given(WEEK) else { return Ok(Self::Every) };
        let fault = || {
            record.fault(WEEK, format!("\"{text}\" is not a week of a cycle, such as 2, 1|3, A, odd or even"))
        };
        // A spreadsheet may write 1 as 1.0.
        let mut words = words(text.strip_suffix(".0").unwrap_or(text));
        words.retain(|word| !FILLERS.contains(&word.as_str()));
        let number = |word: &String| {
            let of_letter = LETTERS.iter().position(|letter| letter == word).map(|at| at + 1);
            word.parse().ok().or(of_letter).filter(|week| (1..=MOST_WEEKS).contains(week))
        };
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [] => Err(fault()),
            [only] if EVERY_WEEK.contains(&only) => Ok(Self::Every),
            ["odd"] => Ok(Self::Odd),
            ["even"] => Ok(Self::Even),
            [_, _] if text.contains(['-', '–']) => {
                let (first, last) =
                    number(&words[0]).zip(number(&words[1])).filter(|(a, b)| a <= b).ok_or_else(fault)?;
                Ok(Self::These((first..=last).collect()))
            }
            _ if text.contains(['-', '–', '.']) => Err(fault()),
            _ => words.iter().map(number).collect::<Option<_>>().map(Self::These).ok_or_else(fault),
        }
    }

    /// The shortest cycle that has them.
    fn least_cycle(&self) -> Option<usize> {
        match self {
            Self::Every => None,
            Self::Odd | Self::Even => Some(2),
            Self::These(weeks) => weeks.iter().copied().max(),
        }
    }

    /// `week` counts from 0.
    fn include(&self, week: usize, cycle: usize) -> bool {
        match self {
            Self::Every => true,
            Self::Odd => week.is_multiple_of(2),
            Self::Even => !week.is_multiple_of(2),
            Self::These(weeks) => weeks.contains(&(week % cycle + 1)),
        }
    }
}

/// How a plan's weekdays repeat.
#[derive(Clone, Copy)]
pub(super) struct Repeats {
    /// The weeks that are planned.
    pub weeks: usize,
    cycle: usize,
}

impl Repeats {
    /// By the settings, and the weeks that the tables name. Nothing if neither says that anything repeats.
    pub fn of(weeks: Option<usize>, cycle: Option<usize>, tables: &[&Table]) -> Option<Self> {
        let records = tables.iter().flat_map(|table| of_weekdays(table));
        let cycle =
            cycle.or_else(|| records.filter_map(|record| Weeks::of_row(record).ok()?.least_cycle()).max());
        Some(Self { weeks: weeks.or(cycle)?, cycle: cycle.unwrap_or(1) })
    }

    pub fn days(self) -> usize {
        self.weeks * DAYS_IN_A_WEEK
    }

    /// The weeks among the first so many, from 0, in which a weekday's row holds.
    pub fn weeks_of(self, record: Record<'_>, among: usize) -> Result<Vec<usize>, Fault> {
        let weeks = Weeks::of_row(record)?;
        if matches!(weeks, Weeks::These(_)) && weeks.least_cycle() > Some(self.cycle) {
            return Err(record.fault(WEEK, format!("is past the cycle_weeks of {}", self.cycle)));
        }
        Ok((0..among).filter(|&week| weeks.include(week, self.cycle)).collect())
    }
}

pub(super) fn rank(record: Record<'_>, days: &Days) -> Rank {
    match days.listed().first() {
        None => Rank::EveryDay,
        Some(Day::Weekday(_)) if matches!(Weeks::of_row(record), Ok(Weeks::Every)) => Rank::EveryWeek,
        Some(Day::Weekday(_)) => Rank::SomeWeeks,
        Some(_) => Rank::Dated,
    }
}

/// Where nothing repeats, no row's weeks are asked for, and a cell that cannot be read would pass unseen.
pub(super) fn unreadable_weeks(table: &Table) -> Vec<Fault> {
    of_weekdays(table).filter_map(|record| Weeks::of_row(record).err()).collect()
}

/// The rows that a week can place.
fn of_weekdays(table: &Table) -> impl Iterator<Item = Record<'_>> {
    let records = table.records().take_while(|_| table.has(WEEK));
    records.filter(|&record| Days::of_row(record).is_ok_and(|days| days.are_weekdays()))
}

/// A warning if a week stands beside a day's number, which already says which week it is in.
pub(super) fn beside_a_number(table: &Table) -> Option<Fault> {
    let is_such = |record: &Record<'_>| {
        record.given(WEEK).is_some()
            && Days::of_row(*record).is_ok_and(|days| matches!(days.listed().first(), Some(Day::Number(_))))
    };
    let cause = "a week places only a weekday such as Mon; a day's number counts from the plan's first day, whatever its week";
    table.records().find(is_such).map(|record| record.fault(WEEK, cause))
}
