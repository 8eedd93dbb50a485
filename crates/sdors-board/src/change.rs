//! What the page asks for, with patients and rooms by their indices.

use crate::problem::Problem;
use sdors_edit::{Move, Plan, RoomId};
use sdors_model::PatientId;
use serde::{Deserialize, Serialize};

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Change {
    /// All of them in turn, or none.
    Move {
        moves: Vec<Step>,
    },
    PinPatient {
        patient: usize,
        is_pinned: bool,
    },
    PinLists {
        rooms: Vec<usize>,
        is_pinned: bool,
    },
    /// This and the next propose a repair.
    Withdraw {
        patient: usize,
    },
    Lose {
        room: usize,
    },
    Reinstate {
        patient: usize,
    },
    Regain {
        room: usize,
    },
    Solve {
        seconds: f64,
    },
    /// Takes the proposal.
    Accept,
    /// Takes the mishap that it is about, and not its repair.
    AcceptUnrepaired,
    Discard,
    Undo,
    Redo,
}

/// A [`Move`].
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Step {
    patient: usize,
    to: Option<usize>,
    position: Option<usize>,
}

impl Step {
    pub fn in_plan(self, plan: &Plan) -> Result<Move, Problem> {
        let to = self.to.map(|index| room(plan, index)).transpose()?;
        Ok(Move { patient: patient(plan, self.patient)?, to, position: self.position })
    }
}

impl From<Move> for Step {
    fn from(step: Move) -> Self {
        Self { patient: step.patient.0, to: step.to.map(|room| room.0), position: step.position }
    }
}

pub fn patient(plan: &Plan, index: usize) -> Result<PatientId, Problem> {
    let is_known = index < plan.instance.patients().len();
    is_known.then_some(PatientId(index)).ok_or_else(|| Problem::bad_request("there is no such patient"))
}

pub fn room(plan: &Plan, index: usize) -> Result<RoomId, Problem> {
    (index < plan.rooms.len())
        .then_some(RoomId(index))
        .ok_or_else(|| Problem::bad_request("there is no such room"))
}
