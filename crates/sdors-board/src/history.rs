//! Undo and redo.

use sdors_edit::Draft;
use std::collections::VecDeque;

const MOST_STEPS: usize = 200;

pub struct History {
    past: VecDeque<Draft>,
    present: Draft,
    future: Vec<Draft>,
}

impl History {
    pub fn new(present: Draft) -> Self {
        Self { past: VecDeque::new(), present, future: Vec::new() }
    }

    pub fn present(&self) -> &Draft {
        &self.present
    }

    /// What an undo would bring back.
    pub fn previous(&self) -> Option<&Draft> {
        self.past.back()
    }

    /// What a redo would bring back.
    pub fn next(&self) -> Option<&Draft> {
        self.future.last()
    }

    pub fn push(&mut self, draft: Draft) {
        self.future.clear();
        self.step_to(draft);
    }

    pub fn undo(&mut self) {
        if let Some(previous) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, previous));
        }
    }

    pub fn redo(&mut self) {
        if let Some(next) = self.future.pop() {
            self.step_to(next);
        }
    }

    fn step_to(&mut self, draft: Draft) {
        self.past.push_back(std::mem::replace(&mut self.present, draft));
        if self.past.len() > MOST_STEPS {
            self.past.pop_front();
        }
    }
}
