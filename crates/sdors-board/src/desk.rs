//! An open plan: its draft, what is proposed for it, and keeping both in step with the disk.

use crate::change::{self, Change};
use crate::history::History;
use crate::opened::{Opened, Watched, draft_path};
use crate::problem::Problem;
use crate::solving::{News, Solved, Solver, Solving};
use sdors_edit::{Draft, RoomId};
use sdors_io::InputError;
use sdors_io::internal::{Restored, restore, set_aside, store};
use serde::Serialize;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

const SOLVING_SECONDS: RangeInclusive<f64> = 0.1..=3600.0;

/// No two states of any desk have the same number.
fn new_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

/// A draft that waits for the planner's word.
pub struct Proposal {
    pub cause: Cause,
    pub draft: Draft,
    /// With the mishap, and no repair.
    unrepaired: Option<Draft>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Cause {
    Solved { gap: Option<f64> },
    Withdrawn { patient: usize },
    Lost { room: usize },
}

pub enum Activity {
    Editing,
    Solving(Solving),
    Proposing(Proposal),
}

/// What the planner is told until their next change.
#[derive(Clone, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Notice {
    Solved {
        gap: Option<f64>,
    },
    NotSolved {
        reason: String,
    },
    /// The files were read, and this is no longer as it was saved.
    Read {
        is_again: bool,
        changes: Vec<String>,
    },
    /// The files have changed and have faults, so that the board shows them as they were.
    Unreadable {
        faults: Vec<String>,
    },
}

pub struct Desk {
    /// The plan's file.
    pub path: PathBuf,
    pub opened: Arc<Opened>,
    pub history: History,
    pub activity: Activity,
    pub notice: Option<Notice>,
    /// The number of this state. A change names the one that it was made on.
    pub revision: u64,
    /// The revision at which the files were read. Indices mean the same within an edition.
    pub edition: u64,
    solver: Solver,
    tables: Watched,
    draft_file: Watched,
    /// Whether the draft's file has something that the draft has not, so that a copy must be kept.
    file_has_more: bool,
}

impl Desk {
    pub fn open(path: &Path, solver: Solver) -> Result<Self, InputError> {
        Self::open_watching(path, solver, Watched::default())
    }

    /// The `tables` keep their stamps, so that one which is saved while the plan is read counts as changed.
    fn open_watching(path: &Path, solver: Solver, tables: Watched) -> Result<Self, InputError> {
        let draft_file = Watched::default().and([draft_path(path)]);
        let opened = Arc::new(Opened::read(path)?);
        let Restored { draft, changes } = restore(&draft_path(path), &opened.input, opened.plan.clone())?;
        let revision = new_revision();
        Ok(Self {
            path: path.into(),
            tables: tables.and(opened.input.files.clone()),
            opened,
            history: History::new(draft),
            activity: Activity::Editing,
            file_has_more: !changes.is_empty(),
            notice: (!changes.is_empty()).then_some(Notice::Read { is_again: false, changes }),
            revision,
            edition: revision,
            solver,
            draft_file,
        })
    }

    /// The draft that the page draws.
    pub fn shown(&self) -> &Draft {
        match &self.activity {
            Activity::Editing => self.history.present(),
            Activity::Solving(solving) => &solving.draft,
            Activity::Proposing(proposal) => &proposal.draft,
        }
    }

    pub fn check_revision(&self, revision: u64) -> Result<(), Problem> {
        (revision == self.revision).then_some(()).ok_or_else(Problem::outdated)
    }

    /// Takes in what has happened on the disk and in the solver.
    pub fn catch_up(&mut self) {
        let has_another_draft = self.draft_file.have_changed();
        self.file_has_more |= has_another_draft;
        if self.tables.have_changed() || has_another_draft {
            self.read_again();
        }
        let Activity::Solving(solving) = &mut self.activity else { return };
        match solving.news() {
            News::Nothing => return,
            News::Better => {}
            News::Ended(ended) => self.end_solve(ended),
        }
        self.revision = new_revision();
    }

    /// The draft's file is left as it is. A table may be only half written, and its whole brings the bookings back.
    fn read_again(&mut self) {
        match Self::open_watching(&self.path, self.solver, self.tables.clone()) {
            Ok(mut desk) => {
                let mut changes =
                    if let Some(Notice::Read { changes, .. }) = desk.notice { changes } else { Vec::new() };
                if !matches!(self.activity, Activity::Editing) {
                    changes.push("The solve or the proposal was for the old tables, and is dropped".into());
                }
                desk.notice = Some(Notice::Read { is_again: true, changes });
                *self = desk;
            }
            Err(error) => {
                let faults = error.to_string().lines().map(|line| line.trim().into()).collect();
                self.notice = Some(Notice::Unreadable { faults });
                let draft = draft_path(&self.path);
                let faulty = error.faults.into_iter().map(|fault| fault.file).filter(|file| *file != draft);
                self.tables = std::mem::take(&mut self.tables).and(faulty);
                self.revision = new_revision();
            }
        }
    }

    /// A first schedule moves nobody, so it needs no accepting.
    fn end_solve(&mut self, ended: Result<Solved, String>) {
        self.activity = Activity::Editing;
        let Solved { draft, gap } = match ended {
            Ok(solved) => solved,
            Err(reason) => return self.tell(Notice::NotSolved { reason }),
        };
        if self.history.present().has_only_fixed_bookings() && self.commit(draft.clone()).is_ok() {
            self.tell(Notice::Solved { gap });
        } else {
            self.activity =
                Activity::Proposing(Proposal { cause: Cause::Solved { gap }, draft, unrepaired: None });
        }
    }

    /// Faults in the files stay in view until they are mended.
    fn tell(&mut self, notice: impl Into<Option<Notice>>) {
        if !matches!(self.notice, Some(Notice::Unreadable { .. })) {
            self.notice = notice.into();
        }
    }

    pub fn stop_solving(&self) {
        if let Activity::Solving(solving) = &self.activity {
            solving.stop();
        }
    }

    /// Whatever fails leaves the desk as it was.
    pub fn apply(&mut self, change: Change) -> Result<(), Problem> {
        match &self.activity {
            Activity::Editing => self.edit(change)?,
            Activity::Solving(_) => return Err(Problem::refused("a solve is running; stop it first")),
            Activity::Proposing(proposal) => {
                let taken = match change {
                    Change::Accept => Some(proposal.draft.clone()),
                    Change::AcceptUnrepaired if proposal.unrepaired.is_some() => proposal.unrepaired.clone(),
                    Change::Discard => None,
                    _ => return Err(Problem::refused("accept or discard the proposal first")),
                };
                taken.map_or(Ok(()), |draft| self.commit(draft))?;
                self.activity = Activity::Editing;
            }
        }
        self.tell(None);
        self.revision = new_revision();
        Ok(())
    }

    fn edit(&mut self, change: Change) -> Result<(), Problem> {
        let draft = self.history.present().clone();
        let patient = |index: usize| change::patient(draft.plan(), index);
        let room = |index: usize| change::room(draft.plan(), index);
        match change {
            Change::Move { moves } => {
                let mut moved = draft.clone();
                for step in moves {
                    moved = moved.after(step.in_plan(draft.plan())?)?;
                }
                self.commit(moved)
            }
            Change::PinPatient { patient: index, is_pinned } => {
                self.commit(draft.pinning_patient(patient(index)?, is_pinned)?)
            }
            Change::PinLists { rooms, is_pinned } => {
                let rooms: Vec<RoomId> = rooms.into_iter().map(room).collect::<Result<_, _>>()?;
                self.commit(draft.pinning_lists(&rooms, is_pinned))
            }
            Change::Withdraw { patient: index } => {
                let unrepaired = draft.withdrawing(patient(index)?)?;
                let Some(gap) = draft.room_of(patient(index)?) else { return self.commit(unrepaired) };
                self.propose(Cause::Withdrawn { patient: index }, unrepaired.refilled(gap), unrepaired);
                Ok(())
            }
            Change::Lose { room: index } => {
                let unrepaired = draft.losing(room(index)?)?;
                let repaired = unrepaired.rebooking(&draft.list(room(index)?).booked.patients);
                self.propose(Cause::Lost { room: index }, repaired, unrepaired);
                Ok(())
            }
            Change::Reinstate { patient: index } => self.commit(draft.reinstating(patient(index)?)),
            Change::Regain { room: index } => self.commit(draft.regaining(room(index)?)),
            Change::Solve { seconds } => self.start_solving(seconds),
            Change::Undo => self.travel(History::previous, History::undo),
            Change::Redo => self.travel(History::next, History::redo),
            Change::Accept | Change::AcceptUnrepaired | Change::Discard => {
                Err(Problem::refused("nothing is proposed"))
            }
        }
    }

    fn propose(&mut self, cause: Cause, draft: Draft, unrepaired: Draft) {
        let is_repaired = !draft.moved_since(&unrepaired).is_empty();
        self.activity =
            Activity::Proposing(Proposal { cause, draft, unrepaired: is_repaired.then_some(unrepaired) });
    }

    fn start_solving(&mut self, seconds: f64) -> Result<(), Problem> {
        if !SOLVING_SECONDS.contains(&seconds) {
            return Err(Problem::bad_request("a solve takes a tenth of a second to an hour"));
        }
        let (draft, seed) = (self.history.present(), self.opened.input.seed);
        self.activity =
            Activity::Solving(Solving::start(self.solver, draft, seed, Duration::from_secs_f64(seconds))?);
        Ok(())
    }

    fn travel(
        &mut self,
        target: fn(&History) -> Option<&Draft>,
        go: fn(&mut History),
    ) -> Result<(), Problem> {
        let draft =
            target(&self.history).cloned().ok_or_else(|| Problem::refused("there is no such step"))?;
        self.save(&draft)?;
        go(&mut self.history);
        Ok(())
    }

    fn commit(&mut self, draft: Draft) -> Result<(), Problem> {
        self.save(&draft)?;
        self.history.push(draft);
        Ok(())
    }

    fn save(&mut self, draft: &Draft) -> Result<(), Problem> {
        let path = draft_path(&self.path);
        if self.file_has_more && path.exists() {
            set_aside(&path)?;
        }
        self.file_has_more = false;
        store(&path, &self.opened.input, draft)?;
        self.draft_file = Watched::default().and([path]);
        Ok(())
    }
}

impl Proposal {
    pub fn has_a_repair(&self) -> bool {
        self.unrepaired.is_some()
    }
}
