//! The move of re-planning: empty a few lists, and fill them again one after another, each by a beam search.
//!
//! A list earns all that a patient is worth if it is their last chance. If a later one of the lists could take them,
//! it earns little more than their *price*, so that it leaves them to whichever list has most use for them.

use super::layout::{Berth, Layout};
use rand::RngExt;
use rand_pcg::Pcg64;
use sdors_model::PatientId;
use sdors_ward::InOrder;
use sdors_ward::steps::{Beam, LineUp, Offer, Outlay, RoughList, Shortlist, share_of_day};
use std::cell::OnceCell;
use std::ops::Range;

/// The waiting patients whom one list sees, besides those who were taken off the lists.
const NEWCOMERS: usize = 14;
/// Their rates are blurred by up to this share.
const BLUR: f64 = 0.25;
/// The share of what a patient is worth beyond their price, which a list earns although a later one could take them.
const EAGERNESS: Range<f64> = 0.0..0.3;
/// How much the beams shun variance; see [`Beam::new`].
const CAUTION: Range<f64> = 0.5..1.8;
/// The best lists of a beam that are tried against the free beds.
const LISTS_TRIED: usize = 4;
/// A mandatory patient counts as worth this many times the most that any other is.
const MANDATORY_WORTH: f64 = 20.0;

/// A list as it was before the move.
struct Emptied {
    room: usize,
    patients: Vec<PatientId>,
    /// Theirs, in turn.
    berths: Vec<Berth>,
    risk: f64,
}

pub(super) struct Refill<'a> {
    pub layout: Layout<'a, InOrder>,
    /// Who stays where they are.
    held: Vec<bool>,
    /// For each patient, the least that a place on some other list is expected to cost.
    prices: Option<&'a [f64]>,
    mandatory_worth: f64,
    /// For each room, the patients who may move there, once someone has asked.
    admitted: Vec<OnceCell<Vec<PatientId>>>,
    /// The stages of all beams so far, which is what the time goes with.
    pub stages: u64,
}

impl<'a> Refill<'a> {
    /// Patients who are fixed to a room are held too. `prices` count from the cost of a booking on the first day.
    pub fn new(layout: Layout<'a, InOrder>, held: &[PatientId], prices: Option<&'a [f64]>) -> Self {
        let patients = layout.instance.patients();
        let mut is_held: Vec<bool> = patients.iter().map(|patient| patient.fixed_room().is_some()).collect();
        held.iter().for_each(|patient| is_held[patient.0] = true);
        let stakes = patients.iter().map(|patient| (patient.postpone_cost - patient.first_day_cost).abs());
        Self {
            held: is_held,
            prices,
            mandatory_worth: MANDATORY_WORTH * stakes.fold(1.0, f64::max),
            admitted: vec![OnceCell::new(); layout.rooms.len()],
            stages: 0,
            layout,
        }
    }

    pub fn admitted(&self, room: usize) -> &[PatientId] {
        self.admitted[room].get_or_init(|| {
            let may_move_there =
                |&patient: &PatientId| !self.held[patient.0] && self.layout.allows(patient, Some(room));
            self.layout.instance.patient_ids().filter(may_move_there).collect()
        })
    }

    /// Fills these different rooms anew in this order, and keeps the result if it adds at most `allowance`. A list that
    /// breaks a limit on risk gives way to any that does not.
    pub fn attempt(&mut self, rooms: &[usize], rng: &mut Pcg64, allowance: f64) {
        let (cost, forbidden) = (self.layout.cost, self.layout.forbidden);
        let emptied: Vec<Emptied> = rooms.iter().map(|&room| self.empty(room)).collect();
        let mut freed: Vec<PatientId> = emptied.iter().flat_map(|list| &list.patients).copied().collect();
        freed.sort_unstable();
        for (index, &room) in rooms.iter().enumerate() {
            self.fill(room, &rooms[index + 1..], &freed, rng);
        }
        let is_dropped =
            |&patient: &PatientId| self.layout.place(patient).is_none() && !self.layout.allows(patient, None);
        let books_more =
            self.mandatory_in(rooms) > freed.iter().filter(|&&patient| self.is_mandatory(patient)).count();
        let is_good = |layout: &Layout<'_, InOrder>| {
            layout.forbidden < forbidden
                || (layout.forbidden == forbidden && (books_more || layout.cost <= cost + allowance))
        };
        if !freed.iter().any(is_dropped) {
            let changed: Vec<usize> =
                emptied.iter().filter_map(|list| self.restore_risk_unless_changed(list)).collect();
            // The exact risks take far longer than the beams, so they come only while the move still looks good.
            let mut changed = changed.into_iter();
            while is_good(&self.layout) {
                let Some(room) = changed.next() else { return };
                self.layout.reprice(room);
            }
        }
        self.revert(emptied);
    }

    fn is_mandatory(&self, patient: PatientId) -> bool {
        self.layout.instance[patient].mandatory
    }

    fn mandatory_in(&self, rooms: &[usize]) -> usize {
        rooms
            .iter()
            .flat_map(|&room| &self.layout.rooms[room].patients)
            .filter(|&&patient| self.is_mandatory(patient))
            .count()
    }

    fn empty(&mut self, room: usize) -> Emptied {
        let emptied = Emptied {
            room,
            patients: self.layout.rooms[room].patients.clone(),
            berths: self.layout.rooms[room]
                .patients
                .iter()
                .map(|&patient| self.layout.berth(patient))
                .collect(),
            risk: self.layout.risk(Some(room)),
        };
        for &patient in emptied.patients.iter().filter(|patient| !self.held[patient.0]) {
            self.layout.shift(patient, None);
        }
        self.layout.set_risk(Some(room), 0.0);
        emptied
    }

    /// Returns the room if its list is another now.
    fn restore_risk_unless_changed(&mut self, old: &Emptied) -> Option<usize> {
        let is_the_same = self.layout.rooms[old.room].patients.len() == old.patients.len()
            && old.patients.iter().all(|&patient| self.layout.place(patient) == Some(old.room));
        if is_the_same {
            self.layout.set_risk(Some(old.room), old.risk);
        }
        (!is_the_same).then_some(old.room)
    }

    fn revert(&mut self, emptied: Vec<Emptied>) {
        for old in &emptied {
            self.empty(old.room);
        }
        for Emptied { room, patients, berths, risk } in emptied {
            for (patient, berth) in
                patients.into_iter().zip(berths).filter(|(patient, _)| !self.held[patient.0])
            {
                self.layout.put(patient, berth);
            }
            self.layout.set_risk(Some(room), risk);
        }
    }

    /// What booking a patient in the room saves, against leaving them out.
    fn offer(&self, patient: PatientId, room: usize) -> Offer {
        let saving = self.layout.place_cost(patient, None) - self.layout.place_cost(patient, Some(room));
        let profit = if self.is_mandatory(patient) { saving + self.mandatory_worth } else { saving };
        Offer { patient, profit, pinned: false }
    }

    /// Gives the room the best list that a beam finds, with its rough risk.
    fn fill(&mut self, room: usize, later: &[usize], freed: &[PatientId], rng: &mut Pcg64) {
        if !self.layout.can_open(room) {
            return;
        }
        let (model, suite) = (self.layout.model, self.layout.rooms[room].suite);
        let offers = self.offers(room, later, freed, rng);
        let rate = Shortlist::new(model, model.room(suite), offers.iter().copied(), offers.len(), || 1.0)
            .break_even_rate();
        let line_up = LineUp::new(model, suite, offers.iter().copied(), rate)
            .with_outlays(|patient| self.outlay(patient, room));
        self.stages += line_up.stages.len() as u64;
        let is_open = !self.layout.rooms[room].patients.is_empty();
        let least_gain = if is_open { f64::NEG_INFINITY } else { self.layout.opening_cost(room) };
        for list in Beam::run(&line_up, rng.random_range(CAUTION)).lists_above(least_gain).take(LISTS_TRIED) {
            if self.book(room, &list, &offers) {
                return;
            }
        }
    }

    /// What a patient who is not yet in the room would take of the minutes that their surgeon has left.
    fn outlay(&self, patient: PatientId, room: usize) -> Option<Outlay> {
        let layout = Some(&self.layout)
            .filter(|layout| layout.rooms.counts_cases && layout.place(patient).is_none())?;
        let (surgeon, day) =
            (layout.surgeon_for(patient, room), layout.instance[layout.rooms[room].suite].day);
        let draw = layout.rooms.sharing.draw_on_quota(layout.instance, patient, surgeon, day)?;
        Some(Outlay {
            budget: draw.limit,
            amount: draw.amount,
            most: layout.spare[draw.limit].max(0) as usize,
        })
    }

    /// The room's held patients, the freed ones who may go there, and the likeliest of those who wait.
    fn offers(&self, room: usize, later: &[usize], freed: &[PatientId], rng: &mut Pcg64) -> Vec<Offer> {
        let layout = &self.layout;
        let (model, own) = (layout.model, &layout.rooms[room]);
        let is_free = |patient: &PatientId| {
            layout.place(*patient).is_none() && layout.has_room_for(*patient, Some(room))
        };
        let waiting = self
            .admitted(room)
            .iter()
            .copied()
            .filter(is_free)
            .filter(|patient| freed.binary_search(patient).is_err());
        let blur = || 1.0 + BLUR * rng.random::<f64>();
        let newcomers = Shortlist::new(
            model,
            model.room(own.suite),
            waiting.map(|patient| self.offer(patient, room)),
            NEWCOMERS,
            blur,
        );
        let may_return =
            freed.iter().copied().filter(|&patient| layout.allows(patient, Some(room))).filter(is_free);
        let mut offers: Vec<Offer> =
            may_return.map(|patient| self.offer(patient, room)).chain(newcomers.offers()).collect();

        let (eagerness, rate) = (rng.random_range(EAGERNESS), newcomers.break_even_rate());
        for offer in &mut offers {
            if later.iter().any(|&other| layout.allows(offer.patient, Some(other))) {
                let price = self.price(offer.patient, room, rate).min(offer.profit);
                offer.profit = price + eagerness * (offer.profit - price);
            }
        }
        offers.extend(own.patients.iter().map(|&patient| Offer { patient, profit: 0.0, pinned: true }));
        offers
    }

    /// A patient's price as a profit in this room. Without prices, it is what those who wait would earn in their time.
    fn price(&self, patient: PatientId, room: usize, rate_of_waiting: f64) -> f64 {
        let Layout { instance, model, .. } = self.layout;
        match self.prices {
            Some(prices) => {
                prices[patient.0] + instance[patient].first_day_cost
                    - self.layout.place_cost(patient, Some(room))
            }
            None => {
                rate_of_waiting * share_of_day(model.case(patient), model.room(self.layout.rooms[room].suite))
            }
        }
    }

    /// Books the list unless it takes too many beds or minutes, and says whether it did.
    fn book(&mut self, room: usize, list: &RoughList, offers: &[Offer]) -> bool {
        let forbidden = self.layout.forbidden;
        for &patient in list.patients.iter().filter(|patient| !self.held[patient.0]) {
            self.layout.shift(patient, Some(room));
        }
        if self.layout.forbidden > forbidden {
            self.empty(room);
            return false;
        }
        let profit: f64 = offers
            .iter()
            .filter(|offer| list.patients.contains(&offer.patient))
            .map(|offer| offer.profit)
            .sum();
        self.layout.set_risk(Some(room), (profit - list.gain).max(0.0));
        true
    }
}
