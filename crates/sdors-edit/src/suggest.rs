//! Where a patient could go, and who fits a gap. No suggestion passes a limit on risk.

use crate::draft::Draft;
use crate::moves::{Move, Refusal};
use crate::plan::RoomId;
use rayon::prelude::*;
use sdors_model::PatientId;

/// How many suggestions are given.
const MOST_PLACES: usize = 8;
const MOST_FILLERS: usize = 12;

/// A booking that could be made.
#[derive(Debug, Clone)]
pub struct Suggestion {
    /// Who.
    pub patient: PatientId,
    /// Where.
    pub room: RoomId,
    /// Those who would have to leave that list, each with where they would go.
    pub displaced: Vec<Move>,
    /// The draft afterwards.
    pub draft: Draft,
    /// By how much its cost is lower, which may be negative.
    pub saving: f64,
}

impl Suggestion {
    /// The moves that lead to its draft, in their order.
    pub fn moves(&self) -> Vec<Move> {
        let out = self.displaced.iter().map(|step| Move::new(step.patient, None));
        let elsewhere = self.displaced.iter().copied().filter(|step| step.to.is_some());
        out.chain([Move::new(self.patient, Some(self.room))]).chain(elsewhere).collect()
    }

    fn sent_back(&self) -> impl Iterator<Item = PatientId> {
        self.displaced.iter().filter(|step| step.to.is_none()).map(|step| step.patient)
    }
}

/// Those that move the fewest others come first, then those that send the fewest back to wait, then the cheapest.
fn rank(suggestions: &mut [Suggestion]) {
    let upheaval = |suggestion: &Suggestion| (suggestion.displaced.len(), suggestion.sent_back().count());
    suggestions.sort_by(|a, b| upheaval(a).cmp(&upheaval(b)).then(b.saving.total_cmp(&a.saving)));
}

/// A draft to book into, and the cost that savings are counted from.
struct Search<'a> {
    draft: &'a Draft,
    cost_before: f64,
}

impl Draft {
    /// The best other places for a patient. Nobody who is mandatory loses their booking to make room.
    pub fn places(&self, patient: PatientId) -> Result<Vec<Suggestion>, Refusal> {
        let own_room = self.room_of(patient);
        let others: Vec<RoomId> = self.plan().room_ids().filter(|&room| Some(room) != own_room).collect();
        others.first().map_or(Ok(()), |&room| self.check_leaving(patient, Some(room)))?;
        let rest = self.without(patient);
        let search = Search { draft: &rest, cost_before: self.relative_cost() };

        let mut found: Vec<Suggestion> =
            others.par_iter().filter_map(|&room| search.way_into(patient, room)).collect();
        rank(&mut found);
        let mut places = Vec::new();
        for batch in found.chunks(MOST_PLACES) {
            places.par_extend(batch.par_iter().filter_map(|place| search.rehousing(place.clone())));
            if places.len() >= MOST_PLACES {
                break;
            }
        }
        rank(&mut places);
        places.truncate(MOST_PLACES);
        Ok(places)
    }

    /// The waiting patients who fit a list as it stands: the mandatory ones, and then those who save the most.
    pub fn fillers(&self, room: RoomId) -> Vec<Suggestion> {
        let instance = &self.plan().instance;
        let rooms = self.rooms_by_patient();
        let is_waiting = |id: &PatientId| rooms[id.0].is_none() && !self.marks().withdrawn.contains(id);
        let waiting: Vec<PatientId> = instance.patient_ids().filter(is_waiting).collect();
        let search = Search { draft: self, cost_before: self.relative_cost() };

        let saving = |&patient: &PatientId| Some((patient, search.direct(patient, room)?.saving));
        let mut savings: Vec<(PatientId, f64)> = waiting.par_iter().filter_map(saving).collect();
        savings.sort_by(|(a, saving_a), (b, saving_b)| {
            instance[*b].mandatory.cmp(&instance[*a].mandatory).then(saving_b.total_cmp(saving_a))
        });
        savings
            .into_iter()
            .take(MOST_FILLERS)
            .filter_map(|(patient, _)| search.direct(patient, room))
            .collect()
    }

    /// The cheapest place for a waiting patient that moves nobody else.
    pub(crate) fn best_free_place(&self, patient: PatientId) -> Option<Suggestion> {
        let search = Search { draft: self, cost_before: self.relative_cost() };
        let rooms = (0..self.plan().rooms.len()).into_par_iter().map(RoomId);
        let found = rooms.filter_map(|room| search.direct(patient, room));
        found.max_by(|a, b| a.saving.total_cmp(&b.saving).then(b.room.cmp(&a.room)))
    }
}

impl Search<'_> {
    fn direct(&self, patient: PatientId, room: RoomId) -> Option<Suggestion> {
        self.in_place_of(&[], patient, room)
    }

    fn in_place_of(&self, leaving: &[PatientId], patient: PatientId, room: RoomId) -> Option<Suggestion> {
        let vacated = leaving.iter().fold(None, |draft: Option<Draft>, &other| {
            Some(draft.as_ref().unwrap_or(self.draft).without(other))
        });
        let draft = vacated.as_ref().unwrap_or(self.draft).with(patient, room, None, None).ok()?;
        draft.list(room).passed_limits.is_empty().then(|| Suggestion {
            patient,
            room,
            displaced: leaving.iter().map(|&other| Move::new(other, None)).collect(),
            saving: self.cost_before - draft.relative_cost(),
            draft,
        })
    }

    /// With nobody displaced if that can be, else with the best one, else with the few of least worth.
    fn way_into(&self, patient: PatientId, room: RoomId) -> Option<Suggestion> {
        let (draft, instance) = (self.draft, &self.draft.plan().instance);
        let suite = draft.plan().rooms[room.0].suite;
        let is_admitted =
            draft.plan().leaders(room).iter().any(|&surgeon| instance.admits(patient, suite, surgeon));
        if !is_admitted || draft.marks().is_settled(room) {
            return None;
        }
        let mut movable = draft.list(room).booked.patients.clone();
        movable.retain(|other| {
            instance[*other].fixed.is_none() && !draft.marks().pinned_patients.contains(other)
        });

        let in_place_of_one = || {
            let is_optional = |place: &Suggestion| !instance[place.displaced[0].patient].mandatory;
            let each = movable.iter().filter_map(|&other| self.in_place_of(&[other], patient, room));
            each.max_by(|a, b| is_optional(a).cmp(&is_optional(b)).then(a.saving.total_cmp(&b.saving)))
        };
        let in_place_of_several = || {
            let day = instance[suite].day;
            let worth_a_minute = |&id: &PatientId| {
                (instance[id].postpone_cost - instance[id].booking_cost(day))
                    / instance[id].duration.expected()
            };
            let mut optional: Vec<PatientId> =
                movable.iter().copied().filter(|&id| !instance[id].mandatory).collect();
            optional.sort_by(|a, b| worth_a_minute(a).total_cmp(&worth_a_minute(b)));
            (2..=optional.len()).find_map(|count| self.in_place_of(&optional[..count], patient, room))
        };
        self.direct(patient, room).or_else(in_place_of_one).or_else(in_place_of_several)
    }

    /// Gives each displaced patient a free place, if there is one. Nothing if a mandatory one finds none.
    fn rehousing(&self, mut place: Suggestion) -> Option<Suggestion> {
        for step in &mut place.displaced {
            match place.draft.best_free_place(step.patient) {
                Some(elsewhere) => {
                    step.to = Some(elsewhere.room);
                    place.draft = elsewhere.draft;
                }
                None if self.draft.plan().instance[step.patient].mandatory => return None,
                None => {}
            }
        }
        place.saving = self.cost_before - place.draft.relative_cost();
        Some(place)
    }
}
