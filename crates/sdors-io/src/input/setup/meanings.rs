//! The tables and their columns in plain words, and guessing which column a heading is.

use crate::input::log::columns::{LOG, LOG_MB};
use crate::input::plan::read::columns_of;
use sdors_table::Column;
use sdors_table::names::{fold, words};
use sdors_table::text::TABLE_MB;

pub(super) const PATIENTS: &str = "patients";
pub(super) const SESSIONS: &str = "sessions";

/// A table that can be dropped in.
#[derive(Debug)]
pub(super) struct Slot {
    /// Its setting in `plan.toml`.
    pub table: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    pub is_required: bool,
    /// The columns that people have other names for, the likeliest first.
    meanings: &'static [Meaning],
}

/// A column as a planner knows it.
#[derive(Debug)]
struct Meaning {
    column: &'static str,
    label: &'static str,
    /// Phrases that headings of it have, between bars, the most telling first.
    hints: &'static str,
}

const fn meaning(column: &'static str, label: &'static str, hints: &'static str) -> Meaning {
    Meaning { column, label, hints }
}

const PROCEDURE: Meaning =
    meaning("procedure", "Procedure", "procedure|operation|surgery|opcs|cpt|treatment");
const SURGEON: Meaning = meaning("surgeon", "Surgeon", "surgeon|consultant|clinician|doctor|operator");
const SPECIALTY: Meaning = meaning("specialty", "Specialty", "specialty|speciality|service|department");
const ROOM: Meaning = meaning("room", "Room", "theatre|theater|room|or suite|or");
const DAY: Meaning = meaning("day", "Day or date", "date|day|weekday");
const START: Meaning = meaning("start", "Start time", "start|begin|begins|starts|from|opens|wheels in|in");
const END: Meaning = meaning("end", "End time", "end|ends|finish|until|to|closes|wheels out|out");
const SD: Meaning = meaning("sd_minutes", "Deviation, in minutes", "sd|std|stdev|deviation");
const MEAN: Meaning =
    meaning("mean_minutes", "Expected minutes", "mean|average|duration|minutes|mins|estimate");

pub(super) const SLOTS: &[Slot] = &[
    Slot {
        table: PATIENTS,
        title: "Waiting list",
        about: "A row for each patient, with their urgency, their wait, and their procedure or its minutes.",
        is_required: true,
        meanings: &[
            meaning("urgency", "Urgency", "urgency|priority|category|triage"),
            meaning(
                "referral_date",
                "Date added to the list",
                "referral|referred|date added|added|listed|dta",
            ),
            meaning("days_waited", "Days waited", "days waiting|days waited|wait days|waiting days|days on"),
            meaning("latest_day", "Latest date", "breach date|target date|due date|deadline|treat by"),
            meaning("days_left", "Days left to the deadline", "days left|days to"),
            meaning("mandatory", "Must be booked", "must|mandatory"),
            SD,
            MEAN,
            PROCEDURE,
            SURGEON,
            SPECIALTY,
            meaning(
                "id",
                "Patient's id",
                "mrn|patient id|hospital no|hospital number|id|number|no|ref|patient",
            ),
        ],
    },
    Slot {
        table: SESSIONS,
        title: "Timetable",
        about: "A row for each session, with its day, room, start and end, and its surgeon or specialty.",
        is_required: true,
        meanings: &[
            DAY,
            START,
            END,
            SURGEON,
            SPECIALTY,
            ROOM,
            meaning("hospital", "Hospital", "hospital|site"),
        ],
    },
    Slot {
        table: LOG,
        title: "Case log",
        about: "Past cases, each with its procedure and the minutes that it took. Durations are learnt from it.",
        is_required: false,
        meanings: &[
            meaning("booked_minutes", "Minutes booked", "booked|planned|scheduled"),
            meaning("minutes", "Minutes taken", "actual|duration|minutes|mins"),
            meaning("date", "Date", "date|day"),
            START,
            END,
            PROCEDURE,
            SURGEON,
            SPECIALTY,
            ROOM,
        ],
    },
    Slot {
        table: "procedures",
        title: "Procedures",
        about: "The minutes of each procedure, where there is no case log.",
        is_required: false,
        meanings: &[SD, MEAN, PROCEDURE, SPECIALTY],
    },
    Slot {
        table: "surgeons",
        title: "Surgeons' days",
        about: "Who can lead the sessions that are nobody's.",
        is_required: false,
        meanings: &[DAY, SURGEON, SPECIALTY],
    },
    Slot {
        table: "beds",
        title: "Beds",
        about: "Free beds by ward and night.",
        is_required: false,
        meanings: &[
            DAY,
            meaning("beds", "Free beds", "beds|free|available"),
            meaning("ward", "Ward", "ward|unit"),
        ],
    },
];

impl Meaning {
    /// The heading with the most telling hint.
    fn likeliest<'a>(&self, headings: impl Iterator<Item = (usize, &'a str)> + Clone) -> Option<usize> {
        let has = |heading: &str, hint: &str| {
            let hint: Vec<&str> = hint.split(' ').collect();
            words(heading).windows(hint.len()).any(|phrase| phrase == hint)
        };
        let with = |hint: &str| headings.clone().find(|(_, heading)| has(heading, hint));
        self.hints.split('|').find_map(with).map(|(at, _)| at)
    }
}

/// Whether a heading looks like that of a column of procedures.
pub(crate) fn names_a_procedure(heading: &str) -> bool {
    PROCEDURE.likeliest([(0, heading)].into_iter()).is_some()
}

/// The heading that the reader takes for this column by itself.
pub(super) fn own_heading(column: Column<'_>, headings: &[String]) -> Option<usize> {
    let named = |name: &&str| headings.iter().position(|heading| fold(heading) == fold(name));
    [column.name].iter().chain(column.synonyms).find_map(named)
}

impl Slot {
    pub fn named(table: &str) -> Option<&'static Self> {
        SLOTS.iter().find(|slot| slot.table == table)
    }

    pub fn most_mb(&self) -> u64 {
        if self.table == LOG { LOG_MB } else { TABLE_MB }
    }

    /// Those that the reader knows.
    pub fn columns(&self) -> Vec<Column<'static>> {
        columns_of(self.table)
    }

    pub fn label(&self, column: &str) -> String {
        let own = self.meanings.iter().find(|meaning| meaning.column == column);
        let spelt_out = || column[..1].to_uppercase() + &column[1..].replace('_', " ");
        own.map_or_else(spelt_out, |meaning| meaning.label.into())
    }

    /// For each heading, the column that the reader takes it for, or else the one that its words hint at.
    pub fn guess(&self, headings: &[String]) -> Vec<Option<&'static str>> {
        let mut guessed = vec![None; headings.len()];
        for column in self.columns() {
            if let Some(at) = own_heading(column, headings) {
                guessed[at].get_or_insert(column.name);
            }
        }
        for meaning in self.meanings {
            let free =
                headings.iter().map(String::as_str).enumerate().filter(|&(at, _)| guessed[at].is_none());
            if let Some(at) = meaning.likeliest(free).filter(|_| !guessed.contains(&Some(meaning.column))) {
                guessed[at] = Some(meaning.column);
            }
        }
        guessed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(table: &str, headings: &str) -> String {
        let headings: Vec<String> = headings.split(',').map(String::from).collect();
        let guessed = Slot::named(table).unwrap().guess(&headings);
        guessed.iter().map(|column| column.unwrap_or("-")).collect::<Vec<_>>().join(",")
    }

    #[test]
    fn every_meaning_is_a_column_of_the_reader() {
        for slot in SLOTS {
            for meaning in slot.meanings {
                assert!(slot.columns().iter().any(|column| column.name == meaning.column), "{meaning:?}");
            }
        }
    }

    #[test]
    fn headings_are_guessed_from_their_words() {
        assert_eq!(
            guess(
                PATIENTS,
                "Patient name,MRN,Clinical Priority,Date Added,Planned operation,Est. mins,Notes"
            ),
            "-,id,urgency,referral_date,procedure,mean_minutes,-"
        );
        assert_eq!(
            guess(SESSIONS, "Site,Session date,OR,From,To,Lead consultant"),
            "hospital,day,room,start,end,surgeon"
        );
        assert_eq!(guess(SESSIONS, "Day,Date,Theatre,Time"), "day,date,room,start");
        assert_eq!(
            guess(LOG, "CPT Description,Booked Time (min),Wheels In,Wheels Out"),
            "procedure,booked_minutes,start,end"
        );
    }
}
