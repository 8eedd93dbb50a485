//! A plan and a schedule in the user's own terms, for the board to draw.

use super::ends;
use super::overview::Overview;
use super::overview::shown::Headline;
use super::results::{Basis, Exact, Results};
use super::words::{expected_starts, hospital, room_title, surgeon_name, surgeon_names, ward};
use crate::input::load::Input;
use crate::input::setup::meanings::names_a_procedure;
use sdors_edit::{Draft, Plan, RoomId};
use sdors_model::{Beds, PatientId, SpecialtyId};
use sdors_ward::{Judgement, Limit};
use serde::Serialize;

/// All that a draft's indices stand for.
#[derive(Debug, Serialize)]
pub struct Labels {
    days: Vec<String>,
    rooms: Vec<RoomLabel>,
    patients: Vec<PatientLabel>,
    /// Those of each patient's `cells`.
    headings: Vec<String>,
    beds: Vec<BedsLabel>,
}

#[derive(Debug, Serialize)]
struct RoomLabel {
    /// Only in a plan with several.
    hospital: Option<String>,
    day: usize,
    title: String,
    /// Minutes after midnight, if it is a session.
    start: Option<u16>,
    minutes: u16,
    /// Whose session it is.
    surgeons: Option<String>,
    specialty: Option<String>,
    is_shared: bool,
    late_limit: f64,
}

#[derive(Debug, Serialize)]
struct PatientLabel {
    id: String,
    procedure: Option<String>,
    specialty: Option<String>,
    surgeons: Option<String>,
    /// As the waiting list spells it.
    urgency_name: String,
    urgency: f64,
    days_waited: Option<f64>,
    /// The day of their deadline from 0, which is negative once it has passed.
    due: Option<i64>,
    minutes: f64,
    sd_minutes: f64,
    basis: Option<String>,
    is_mandatory: bool,
    is_fixed: bool,
    cancel_limit: f64,
    /// Their row of the waiting list.
    cells: Vec<String>,
}

#[derive(Debug, Serialize)]
struct BedsLabel {
    ward: String,
    day: usize,
    free: usize,
    is_daytime: bool,
}

/// One room's list. Times are minutes from the room's opening.
#[derive(Debug, Serialize)]
pub struct ShownList {
    room: usize,
    surgeons: Option<String>,
    cases: Vec<ShownCase>,
    late_chance: f64,
    is_over_limit: bool,
    /// With chances of 50, 80 and 95 %.
    ends_by: ends::EndsBy,
}

#[derive(Debug, Serialize)]
struct ShownCase {
    patient: usize,
    /// In a shared session.
    surgeon: Option<String>,
    expected_start: f64,
    cancel_chance: f64,
    is_over_limit: bool,
}

impl Labels {
    /// Those of an input, and of the plan of its instance.
    pub fn new(input: &Input, plan: &Plan) -> Self {
        let instance = &input.instance;
        let days = instance.teams().beds.iter().map(|beds| beds.day + 1).fold(instance.days(), usize::max);
        let procedure_at = input.carried.headings.iter().position(|heading| names_a_procedure(heading));
        let of_beds = |beds: &Beds| BedsLabel {
            ward: ward(instance, beds),
            day: beds.day,
            free: beds.free,
            is_daytime: beds.daytime,
        };
        Self {
            days: (0..days).map(|day| input.calendar.short_label(day)).collect(),
            rooms: plan.room_ids().map(|room| RoomLabel::new(input, plan, room)).collect(),
            patients: instance.patient_ids().map(|id| PatientLabel::new(input, id, procedure_at)).collect(),
            headings: input.carried.headings.clone(),
            beds: instance.teams().beds.iter().map(of_beds).collect(),
        }
    }
}

fn specialty_name(input: &Input, specialty: Option<SpecialtyId>) -> Option<String> {
    Some(input.instance.teams().specialties[specialty?.0].clone())
}

impl RoomLabel {
    fn new(input: &Input, plan: &Plan, room: RoomId) -> Self {
        let (instance, suite, place) = (&input.instance, plan.suite(room), plan.rooms[room.0]);
        let session = suite.session.as_ref();
        let owner = session.and_then(|session| session.surgeon);
        let sharers = session.and_then(|session| session.shared_by.clone()).unwrap_or_default();
        Self {
            hospital: (instance.hospitals().len() > 1).then(|| hospital(instance, suite.hospital)),
            day: suite.day,
            title: room_title(suite, place.number),
            start: session.map(|session| session.start),
            minutes: suite.minutes,
            surgeons: surgeon_names(instance, owner.into_iter().chain(sharers).collect()),
            specialty: specialty_name(input, instance.specialty(place.suite, owner)),
            is_shared: suite.is_shared(),
            late_limit: suite.max_late_chance,
        }
    }
}

impl PatientLabel {
    /// A column that is not read may still say what the operation is.
    fn new(input: &Input, id: PatientId, procedure_at: Option<usize>) -> Self {
        let (instance, carried) = (&input.instance, &input.carried);
        let (patient, standing) = (&instance[id], carried.standings.get(id.0));
        let cells = carried.rows.get(id.0).cloned().unwrap_or_default();
        let in_a_cell = || cells.get(procedure_at?).filter(|text| !text.is_empty()).cloned();
        let own_urgency = standing.and_then(|standing| standing.urgency.clone());
        let surgeons: Vec<&str> =
            patient.surgeons.iter().flatten().map(|&one| surgeon_name(instance, one)).collect();
        Self {
            id: patient.id.clone(),
            procedure: carried.procedures.get(id.0).cloned().flatten().or_else(in_a_cell),
            specialty: specialty_name(input, patient.specialty).or_else(|| standing?.specialty.clone()),
            surgeons: (!surgeons.is_empty()).then(|| surgeons.join(" or ")),
            urgency_name: own_urgency.unwrap_or_else(|| patient.urgency_class().to_string()),
            urgency: patient.urgency,
            days_waited: standing.map(|standing| standing.days_waited),
            due: standing.and_then(|standing| standing.due),
            minutes: patient.duration.expected(),
            sd_minutes: patient.duration.deviation(),
            basis: carried.basis(id).map(String::from),
            is_mandatory: patient.mandatory,
            is_fixed: patient.fixed.is_some(),
            cancel_limit: patient.max_cancel_chance,
            cells,
        }
    }
}

impl ShownList {
    /// That of a room in a draft.
    pub fn new(draft: &Draft, room: RoomId) -> Self {
        let (plan, list) = (draft.plan(), draft.list(room));
        let (instance, booked) = (&plan.instance, &list.booked);
        let starts = expected_starts(instance, booked);
        let case = |(at, &patient): (usize, &PatientId)| ShownCase {
            patient: patient.0,
            surgeon: booked
                .case_surgeons
                .get(&patient)
                .map(|&surgeon| surgeon_name(instance, surgeon).into()),
            expected_start: starts[at],
            cancel_chance: list.figures.cancel_chances[at],
            is_over_limit: list.passed_limits.contains(&Limit::Cancel(patient)),
        };
        Self {
            room: room.0,
            surgeons: surgeon_names(instance, booked.surgeons()),
            cases: booked.patients.iter().enumerate().map(case).collect(),
            late_chance: list.figures.late_chance,
            is_over_limit: list.passed_limits.contains(&Limit::Late),
            ends_by: ends::of_list(instance, &plan.model, booked),
        }
    }
}

/// The figures that the summary leads with.
pub fn headlines(input: &Input, draft: &Draft, judgement: &Judgement) -> Vec<Headline> {
    let results = Results {
        input,
        schedule: &draft.schedule(),
        costs: judgement.costs,
        basis: Basis::Exact(Exact { judgement, left_out: &[], ends: &[], actual: None }),
        solve: None,
    };
    Overview::of_totals(&results).headlines(input)
}
