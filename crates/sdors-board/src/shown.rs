//! A desk and the answers to questions, as the page gets them. `page/types.d.ts` has the same shapes.

use crate::change::Step;
use crate::desk::{Activity, Cause, Desk, Notice, Proposal};
use rayon::prelude::*;
use sdors_edit::{Draft, List, Moved, Refusal, RoomId, Suggestion};
use sdors_io::Input;
use sdors_io::internal::{Headline, ShownList, headlines};
use sdors_model::PatientId;
use serde::Serialize;
use std::collections::BTreeSet;
use std::sync::Arc;

/// What is taken from a desk to draw it, so that the desk need not wait for the drawing.
pub struct Snapshot {
    opened: Arc<crate::opened::Opened>,
    draft: Draft,
    state: State,
}

#[derive(Serialize)]
struct State {
    revision: u64,
    edition: u64,
    can_undo: bool,
    can_redo: bool,
    is_solving: bool,
    proposal: Option<ShownProposal>,
    notice: Option<Notice>,
}

#[derive(Serialize)]
pub struct Week {
    #[serde(flatten)]
    state: State,
    #[serde(flatten)]
    totals: Totals,
    /// In the answer to a change, only those that it touched.
    lists: Vec<ShownList>,
    beds_taken: Vec<usize>,
    pinned_patients: Vec<usize>,
    withdrawn: Vec<usize>,
    pinned_lists: Vec<usize>,
    lost_rooms: Vec<usize>,
}

#[derive(Serialize)]
struct Totals {
    headlines: Vec<Headline>,
    cost: f64,
}

#[derive(Serialize)]
struct ShownProposal {
    cause: Cause,
    moved: Vec<ShownMoved>,
    has_a_repair: bool,
    before: Totals,
}

#[derive(Serialize)]
struct ShownMoved {
    patient: usize,
    from: Option<usize>,
    to: Option<usize>,
}

impl Snapshot {
    pub fn of(desk: &Desk) -> Self {
        let is_editing = matches!(desk.activity, Activity::Editing);
        let proposal = if let Activity::Proposing(proposal) = &desk.activity { Some(proposal) } else { None };
        let state = State {
            revision: desk.revision,
            edition: desk.edition,
            can_undo: is_editing && desk.history.previous().is_some(),
            can_redo: is_editing && desk.history.next().is_some(),
            is_solving: matches!(desk.activity, Activity::Solving(_)),
            proposal: proposal.map(|proposal| ShownProposal::new(desk, proposal)),
            notice: desk.notice.clone(),
        };
        Self { opened: desk.opened.clone(), draft: desk.shown().clone(), state }
    }

    /// With every list, or those that differ from an earlier draft's.
    pub fn week(self, since: Option<&Draft>) -> Week {
        let (draft, marks) = (&self.draft, self.draft.marks());
        let rooms: Vec<RoomId> = match since {
            Some(before) => draft.rooms_changed_since(before).collect(),
            None => draft.plan().room_ids().collect(),
        };
        let of_patients = |all: &BTreeSet<PatientId>| all.iter().map(|patient| patient.0).collect();
        let of_rooms = |all: &BTreeSet<RoomId>| all.iter().map(|room| room.0).collect();
        Week {
            state: self.state,
            totals: Totals::new(&self.opened.input, draft),
            lists: rooms.into_par_iter().map(|room| ShownList::new(draft, room)).collect(),
            beds_taken: draft.schedule().beds_taken(&draft.plan().instance),
            pinned_patients: of_patients(&marks.pinned_patients),
            withdrawn: of_patients(&marks.withdrawn),
            pinned_lists: of_rooms(&marks.pinned_lists),
            lost_rooms: of_rooms(&marks.lost_rooms),
        }
    }
}

impl Totals {
    fn new(input: &Input, draft: &Draft) -> Self {
        let judgement = draft.judgement();
        Self { headlines: headlines(input, draft, &judgement), cost: judgement.costs.total() }
    }
}

impl ShownProposal {
    fn new(desk: &Desk, proposal: &Proposal) -> Self {
        let before = desk.history.present();
        let shown = |Moved { patient, from, to }: Moved| ShownMoved {
            patient: patient.0,
            from: from.map(|room| room.0),
            to: to.map(|room| room.0),
        };
        Self {
            cause: proposal.cause,
            moved: proposal
                .draft
                .moved_since(before)
                .into_iter()
                .chain(proposal.draft.rearranged_since(before))
                .map(shown)
                .collect(),
            has_a_repair: proposal.has_a_repair(),
            before: Totals::new(&desk.opened.input, before),
        }
    }
}

/// What a list would be with a patient on it.
#[derive(Serialize)]
pub struct Risk {
    late_chance: f64,
    /// The patient's own.
    cancel_chance: f64,
    /// The highest of anyone on the list.
    highest_cancel_chance: f64,
    is_over_limit: bool,
    /// Who would operate.
    surgeon: Option<String>,
}

impl Risk {
    pub fn new(draft: &Draft, list: &List, patient: PatientId) -> Self {
        let (chances, surgeons) = (&list.figures.cancel_chances, &draft.plan().instance.teams().surgeons);
        Self {
            late_chance: list.figures.late_chance,
            cancel_chance: list.position(patient).map_or(0.0, |at| chances[at]),
            highest_cancel_chance: chances.iter().copied().fold(0.0, f64::max),
            is_over_limit: !list.passed_limits.is_empty(),
            surgeon: list.booked.surgeon_of(patient).map(|surgeon| surgeons[surgeon.0].name.clone()),
        }
    }
}

/// Whether a list may take a patient.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Risk(Risk),
    Refusal(String),
}

impl From<Result<Risk, Refusal>> for Verdict {
    fn from(result: Result<Risk, Refusal>) -> Self {
        result.map_or_else(|refusal| Self::Refusal(refusal.to_string()), Self::Risk)
    }
}

#[derive(Serialize)]
pub struct ShownSuggestion {
    patient: usize,
    room: usize,
    risk: Risk,
    displaced: Vec<Step>,
    /// What carries it out.
    moves: Vec<Step>,
}

impl From<Suggestion> for ShownSuggestion {
    fn from(suggestion: Suggestion) -> Self {
        let Suggestion { patient, room, ref draft, .. } = suggestion;
        Self {
            patient: patient.0,
            room: room.0,
            risk: Risk::new(draft, draft.list(room), patient),
            moves: suggestion.moves().into_iter().map(Step::from).collect(),
            displaced: suggestion.displaced.into_iter().map(Step::from).collect(),
        }
    }
}
