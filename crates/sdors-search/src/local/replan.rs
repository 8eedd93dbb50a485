//! Re-planning a few lists with the rest held still, once or as a local search.

use super::anneal::typical_worth;
use super::choice::weighted;
use super::layout::Layout;
use super::refill::Refill;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_pcg::Pcg64;
use sdors_model::{Instance, ModelError, PatientId, RoomList, Schedule, Stream};
use sdors_ward::InOrder;

/// How many lists one move fills, and how often in ten.
const LISTS_PER_MOVE: [(usize, i32); 3] = [(1, 1), (2, 6), (3, 3)];
/// The tries to find one more list that is related to those chosen.
const TRIES_FOR_A_RELATIVE: usize = 6;
/// The first temperature at full heat, as a share of what a typical patient is worth. It falls evenly to 0.
const HOTTEST: f64 = 0.05;
/// The moves of a [`Replan`] unless it says otherwise.
const USUAL_MOVES: usize = 30;

/// A few lists to plan again, in a plan that runs in order. It takes milliseconds.
///
/// ```
/// use sdors_model::{Generator, Rates, RoomModel, Schedule};
/// use sdors_search::{Replan, fill_greedily};
/// use sdors_ward::InOrder;
///
/// let instance = Generator::new("25-2-3-3".parse()?).generate(1)?.to_instance(&Rates::default())?;
/// let model = InOrder::new(&instance);
/// let before = fill_greedily(&instance, &model, &Schedule::default());
/// let after = Replan::new(before.rooms()[..2].to_vec()).apply(&instance, &model, &before)?;
/// assert!(model.costs(&instance, &after).total() <= model.costs(&instance, &before).total());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Replan {
    /// The lists that may change, by suite, room and surgeon. They need not be open, and their patients are not read.
    pub lists: Vec<RoomList>,
    /// Patients who stay where they are, whether on a list or waiting.
    pub held: Vec<PatientId>,
    /// How many times some of the lists are emptied and filled again.
    pub moves: usize,
    /// The random seed.
    pub seed: u64,
}

impl Replan {
    /// With nobody held but those who are fixed to a room.
    pub fn new(lists: Vec<RoomList>) -> Self {
        Self { lists, held: Vec::new(), moves: USUAL_MOVES, seed: 0 }
    }

    /// The schedule with these lists shared anew among their own patients and those who wait. No other list changes,
    /// and no mandatory patient loses their place. It costs no more, unless that books another mandatory patient or
    /// mends a list that broke a limit on risk.
    ///
    /// The schedule must keep the rules, though mandatory patients may be unplaced.
    pub fn apply(
        &self,
        instance: &Instance,
        model: &InOrder,
        schedule: &Schedule,
    ) -> Result<Schedule, ModelError> {
        let invalid = |cause: &str| ModelError::Invalid(format!("cannot re-plan: {cause}"));
        if let Some(violation) = schedule.violations_but_unplaced(instance).first() {
            return Err(invalid(&violation.to_string()));
        } else if self.held.iter().any(|patient| patient.0 >= instance.patients().len()) {
            return Err(invalid("a patient to hold is not in the plan"));
        }
        let lists = self.as_booked(schedule);
        let mut layout = Layout::empty(instance, model);
        schedule
            .rooms()
            .iter()
            .try_for_each(|list| layout.book(list).map(drop))
            .ok_or_else(|| invalid("a list has no room"))?;
        let room_of = |list: &RoomList| {
            let exists = instance
                .suites()
                .get(list.suite.0)
                .is_some_and(|suite| suite.room_numbers().contains(&list.room));
            let is_free = |room: &usize| layout.rooms[*room].patients.len() == list.patients.len();
            exists.then(|| layout.rooms.room_of(instance, list))?.filter(is_free)
        };
        let rooms: Option<Vec<usize>> = lists.iter().map(room_of).collect();
        let rooms = rooms
            .filter(|rooms| (0..rooms.len()).all(|index| !rooms[..index].contains(&rooms[index])))
            .ok_or_else(|| invalid("a list is not in the timetable, or its surgeon has another there"))?;
        rooms.iter().for_each(|&room| layout.reprice(room));

        let mut refill = Refill::new(layout, &self.held, None);
        let mut rng = Stream::Search(0).rng(self.seed, "replan");
        let mut order = rooms.clone();
        for _ in 0..self.moves {
            let count = weighted(&LISTS_PER_MOVE, &mut rng);
            refill.attempt(order.partial_shuffle(&mut rng, count).0, &mut rng, 0.0);
        }

        let is_replanned = |list: &RoomList| lists.iter().any(|own| is_in_the_same_room(own, list));
        let still = schedule.rooms().iter().filter(|list| !is_replanned(list)).cloned();
        let replanned = lists.iter().zip(&rooms).map(|(list, &room)| {
            let mut replanned = refill.layout.list_of(room);
            replanned.room = list.room;
            replanned.patients = model.in_running_order(&replanned.patients);
            replanned
        });
        Ok(Schedule::new(still.chain(replanned)))
    }

    /// Each room once, with the patients and the surgeon that the schedule gives it.
    fn as_booked(&self, schedule: &Schedule) -> Vec<RoomList> {
        let mut lists: Vec<RoomList> = Vec::new();
        for wanted in &self.lists {
            if !lists.iter().any(|list| is_in_the_same_room(list, wanted)) {
                let booked = schedule.rooms().iter().find(|list| is_in_the_same_room(list, wanted)).cloned();
                lists.push(booked.unwrap_or_else(|| {
                    RoomList::new(wanted.suite, wanted.room, Vec::new()).led_by(wanted.surgeon)
                }));
            }
        }
        lists
    }
}

fn is_in_the_same_room(one: &RoomList, other: &RoomList) -> bool {
    (one.suite, one.room) == (other.suite, other.room)
}

/// Local search that re-plans one to three related lists at a time. The same settings give the same schedule.
#[derive(Debug, Clone, Copy)]
pub struct Replanning<'a> {
    /// How long it goes on, in patients whom its beams look at.
    pub stages: u64,
    /// The random seed.
    pub seed: u64,
    /// Tells apart searches with the same seed.
    pub run: u32,
    /// From 1, which often takes a worse schedule at first, down to 0, which never does.
    pub heat: f64,
    /// For each patient, what a place costs at the margin, counted from a booking on the first day.
    pub prices: Option<&'a [f64]>,
}

impl Replanning<'_> {
    /// The best schedule seen from a feasible `start`. The search ends early once `stop` says so.
    pub fn improve(
        &self,
        instance: &Instance,
        model: &InOrder,
        start: &Schedule,
        stop: impl Fn() -> bool,
    ) -> Schedule {
        let mut refill = Refill::new(Layout::new(instance, model, start), &[], self.prices);
        if instance.patients().is_empty() || refill.layout.rooms.is_empty() {
            return start.clone();
        }
        let mut rng = Stream::Search(self.run).rng(self.seed, "replanning");
        let mut best = refill.layout.snapshot();
        let hottest = self.heat * HOTTEST * typical_worth(instance);
        while refill.stages < self.stages && !stop() {
            let temperature = hottest * (1.0 - refill.stages as f64 / self.stages as f64);
            let allowance = -temperature * (1.0 - rng.random::<f64>()).ln();
            let rooms = related_rooms(&refill, &mut rng);
            refill.attempt(&rooms, &mut rng, allowance);
            refill.stages += 1;
            refill.layout.keep_if_cheaper(&mut best);
        }
        refill.layout.schedule(&best)
    }
}

/// Different rooms, each of which could take a patient of the one before it, in a random order.
fn related_rooms(refill: &Refill<'_>, rng: &mut Pcg64) -> Vec<usize> {
    let layout = &refill.layout;
    let mut rooms =
        vec![layout.random_place(rng).filter(|_| rng.random()).unwrap_or_else(|| layout.random_room(rng))];
    let count = weighted(&LISTS_PER_MOVE, rng);
    for _ in 0..TRIES_FOR_A_RELATIVE {
        if rooms.len() == count {
            break;
        }
        let last = rooms[rooms.len() - 1];
        let relative = match layout.rooms[last].patients.choose(rng) {
            Some(&patient) => {
                let suitable = layout.rooms.suitable(layout.instance, patient).choose(rng);
                suitable.map(|&room| layout.beside_their_surgeon(patient, room))
            }
            None => rival(refill, last, rng),
        };
        rooms.extend(relative.filter(|room| !rooms.contains(room)));
    }
    rooms.shuffle(rng);
    rooms
}

/// An open room that a closed one could take the place of, or else take a patient from.
fn rival(refill: &Refill<'_>, closed: usize, rng: &mut Pcg64) -> Option<usize> {
    let layout = &refill.layout;
    if layout.can_open(closed) {
        return layout.place(*refill.admitted(closed).choose(rng)?);
    }
    let open: Vec<usize> = layout
        .rooms_of(layout.rooms[closed].suite)
        .filter(|&room| !layout.rooms[room].patients.is_empty())
        .collect();
    open.choose(rng).copied()
}
