//! Rows of sessions that take the place of others: a dated row that of a weekday's, and `open = no` that of any.

use crate::input::plan::hours::Hours;
use crate::input::plan::repeats::Rank;
use crate::input::plan::week::Site;
use sdors_model::{Session, SurgeonId};
use std::collections::HashMap;

/// What a row says of its room and time.
pub(super) struct Claim {
    pub rank: Rank,
    pub is_open: bool,
    pub room_name: Option<String>,
    /// Nothing for the whole day.
    pub hours: Option<Hours>,
    pub surgeons: Vec<SurgeonId>,
}

pub(super) struct Claims {
    all: Vec<Claim>,
    /// Positions in `all`, by the rank of their rows too.
    by_site: HashMap<(Site, Rank), Vec<usize>>,
    /// Without that, a dated row and a weekday's that name no room are two rooms.
    weekdays_repeat: bool,
}

impl Claims {
    pub fn new(weekdays_repeat: bool) -> Self {
        Self { all: Vec::new(), by_site: HashMap::new(), weekdays_repeat }
    }

    pub fn add(&mut self, sites: &[Site], claim: Claim) {
        sites
            .iter()
            .for_each(|&site| self.by_site.entry((site, claim.rank)).or_default().push(self.all.len()));
        self.all.push(claim);
    }

    /// Whether a more particular row is about the same room at the same time.
    pub fn override_session(&self, site: Site, rank: Rank, session: &Session, minutes: u16) -> bool {
        let overlaps = |hours: Hours| {
            hours.start < session.start + minutes && session.start < hours.start + hours.minutes
        };
        let mut above = rank
            .above()
            .filter_map(|higher| self.by_site.get(&(site, higher)))
            .flatten()
            .map(|&at| &self.all[at]);
        above.any(|claim| claim.hours.is_none_or(overlaps) && self.is_about(claim, session))
    }

    /// A row that closes no room in particular closes its surgeon's, or else all.
    fn is_about(&self, claim: &Claim, session: &Session) -> bool {
        match (&claim.room_name, claim.is_open) {
            (Some(_), _) => claim.room_name == session.room_name,
            (None, true) => session.room_name.is_none() && self.weekdays_repeat,
            (None, false) => {
                claim.surgeons.is_empty() || session.surgeon.is_some_and(|own| claim.surgeons.contains(&own))
            }
        }
    }
}
