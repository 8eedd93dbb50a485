//! Envelopes of the time that any list of some patients takes if nobody is cancelled.
//!
//! Each case has a [`Size`], and a list's *class* goes by the sums of its cases' variances and skews. Its *overrun* is
//! its minutes with all turnovers, less the sum of its loads. For each class, one envelope lies under the upper tail
//! of every member's overrun, and one lies over every member's chance of each single overrun. Both are built by
//! convolving with one law after another. They do not depend on any prices, so all searches of a solve share them.

mod envelopes;
mod size;

pub use size::Resolution;
pub(crate) use size::Size;

use crate::kernel::LANES;
use crate::law::Law;
use crate::model::{CHANCE_TOLERANCE, Case, InOrder, Room};
use envelopes::{Addition, Envelopes, Table};
use fearless_simd::Level;
use sdors_model::PatientId;
use size::Gauge;
use std::collections::BTreeMap;

/// A list that ends late is first taken to end this share of the day late; see [`heaviest`].
const USUAL_LATENESS: f64 = 0.15;

/// The envelopes of every class, for rooms of up to some length.
#[derive(Debug)]
pub struct Tails {
    resolution: Resolution,
    room: Room,
    /// The last minute that can be asked about: the day and one turnover.
    capacity: usize,
    /// No list that keeps the limits has more load.
    heaviest: usize,
    /// By the index of the law.
    sizes: BTreeMap<usize, Size>,
    /// Nothing for a class that no such list is in.
    classes: Vec<Option<Table>>,
}

/// What is known of one class's lists at one minute of the day, for each load from 0.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    /// At most each list's chance of running past that minute.
    pub tail: &'a [f32],
    /// For two minutes, the difference of these, plus the allowance, is at least each list's chance of ending after
    /// the first and by the second.
    pub densities_above: &'a [f32],
    pub allowance: f32,
}

impl Tails {
    /// For lists of these patients in rooms with at most this one's minutes and limit on ending late. Each patient's
    /// limit on cancellation must be under 1. Nothing if `stop` says so first.
    pub fn new(
        model: &InOrder,
        patients: &[PatientId],
        room: Room,
        resolution: Resolution,
        stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let capacity = room.minutes + model.longest_turnover();
        let kinds = kinds(model, patients, room, resolution, &stop)?;
        let heaviest = heaviest(&kinds, room, model.longest_turnover());
        let additions: Vec<Addition> =
            kinds.iter().map(|kind| Addition::new(model, kind.law, kind.size, capacity)).collect();

        let mut envelopes: Vec<Option<Envelopes>> = (0..resolution.classes()).map(|_| None).collect();
        envelopes[0] = Some(Envelopes::of_nobody(capacity));
        let mut classes = Classes { level: model.level(), resolution, heaviest, envelopes };
        for (addition, kind) in additions.iter().zip(&kinds).take_while(|_| !stop()) {
            classes.add_to_narrow_lists(addition, kind.patients);
        }
        for class in (0..resolution.classes() - 1).take_while(|_| !stop()) {
            classes.make_wide_lists_from(class, &additions);
        }

        let table = |class: &Envelopes| class.table(capacity, capacity + heaviest + 2 * LANES);
        (!stop()).then(|| Self {
            resolution,
            room,
            capacity,
            heaviest,
            sizes: kinds.iter().map(|kind| (kind.index, kind.size)).collect(),
            classes: classes.envelopes.iter().map(|class| class.as_ref().map(table)).collect(),
        })
    }

    pub(crate) fn covers(&self, room: Room) -> bool {
        room.minutes <= self.room.minutes && room.late_limit <= self.room.late_limit
    }

    pub(crate) fn resolution(&self) -> Resolution {
        self.resolution
    }

    pub(crate) fn heaviest(&self) -> usize {
        self.heaviest
    }

    /// Nothing for a law that the envelopes do not cover.
    pub(crate) fn size(&self, law: usize) -> Option<Size> {
        self.sizes.get(&law).copied()
    }

    /// Nothing if no list is in the class. The minute is at most the day and one turnover.
    pub(crate) fn at(&self, class: usize, minute: usize) -> Option<Reading<'_>> {
        let table = self.classes[class].as_ref()?;
        let from = self.capacity - minute;
        Some(Reading {
            tail: &table.tail[from..],
            densities_above: &table.densities_above[from..],
            allowance: table.allowance,
        })
    }
}

/// The patients of one law.
struct Kind<'a> {
    index: usize,
    law: &'a Law,
    size: Size,
    patients: usize,
    highest_limit: f64,
}

/// Those that can be on a list in such a room, the widest first: that order keeps the envelopes closest.
fn kinds<'a>(
    model: &'a InOrder,
    patients: &[PatientId],
    room: Room,
    resolution: Resolution,
    stop: impl Fn() -> bool,
) -> Option<Vec<Kind<'a>>> {
    let gauge = Gauge::new(room.minutes, resolution);
    let mut by_law: BTreeMap<usize, Kind<'a>> = BTreeMap::new();
    for &patient in patients {
        if stop() {
            return None;
        }
        let case: Case = model.case(patient);
        let law = model.law(case);
        if case.can_be_listed(law, room) {
            let first =
                || Kind { index: case.law, law, size: gauge.size(law), patients: 0, highest_limit: 0.0 };
            let kind = by_law.entry(case.law).or_insert_with(first);
            kind.patients += 1;
            kind.highest_limit = kind.highest_limit.max(case.cancel_limit);
        }
    }
    let mut kinds: Vec<Kind<'a>> = by_law.into_values().collect();
    kinds.sort_by(|a, b| b.law.variance.total_cmp(&a.law.variance));
    Some(kinds)
}

/// The most load of a list that keeps the limits, by a fractional knapsack.
///
/// The cases that start are expected to take at most the day, one turnover and the overtime. The overtime is at most
/// a usual lateness times the chance of ending late, plus the most that each case can be expected to add to that.
fn heaviest(kinds: &[Kind<'_>], room: Room, longest_turnover: usize) -> usize {
    struct Item {
        load: f64,
        minutes: f64,
    }
    let lateness = USUAL_LATENESS * room.minutes as f64;
    let item = |Kind { law, size, patients, highest_limit, .. }: &Kind<'_>| {
        let beyond_the_usual =
            (law.need..=room.minutes).map(|left| law.excess[left] - lateness * law.longer[left]);
        let taken = law.mean + law.turnover as f64 - beyond_the_usual.fold(0.0, f64::max);
        let started = *patients as f64 * (1.0 - highest_limit - CHANCE_TOLERANCE);
        Item { load: (patients * size.load) as f64, minutes: started * taken }
    };
    let mut items: Vec<Item> = kinds.iter().map(item).collect();
    items.sort_by(|a, b| (b.load / b.minutes).total_cmp(&(a.load / a.minutes)));
    let mut left = (room.minutes + longest_turnover) as f64 + lateness * (room.late_limit + CHANCE_TOLERANCE);
    let mut load = 0.0;
    for item in items {
        let share = (left / item.minutes).clamp(0.0, 1.0);
        load += share * item.load;
        left -= share * item.minutes;
    }
    load.ceil() as usize
}

/// The envelopes of every class while they are built.
struct Classes {
    level: Level,
    resolution: Resolution,
    heaviest: usize,
    envelopes: Vec<Option<Envelopes>>,
}

impl Classes {
    fn stays_narrow(&self, class: usize, addition: &Addition) -> bool {
        self.resolution.after(class, addition.size) < self.resolution.narrow_classes()
    }

    /// In falling order of classes a list takes the law once more, and in rising order any number of times.
    fn add_to_narrow_lists(&mut self, addition: &Addition, patients: usize) {
        let classes: Vec<usize> = (0..self.resolution.narrow_classes())
            .filter(|&class| self.stays_narrow(class, addition))
            .collect();
        if patients >= self.heaviest / addition.size.load {
            classes.iter().for_each(|&class| self.add(class, addition));
        } else {
            (0..patients).flat_map(|_| classes.iter().rev()).for_each(|&class| self.add(class, addition));
        }
    }

    /// The class's own envelopes must be complete.
    fn make_wide_lists_from(&mut self, class: usize, additions: &[Addition]) {
        for addition in additions {
            if !self.stays_narrow(class, addition) {
                self.add(class, addition);
            }
        }
    }

    fn add(&mut self, class: usize, addition: &Addition) {
        let has_room = |shorter: &&Envelopes| shorter.lightest + addition.size.load <= self.heaviest;
        let Some(longer) =
            self.envelopes[class].as_ref().filter(has_room).map(|shorter| addition.after(shorter))
        else {
            return;
        };
        match &mut self.envelopes[self.resolution.after(class, addition.size)] {
            Some(known) => known.include(self.level, longer),
            unknown => *unknown = Some(longer),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors_model::{RoomModel, SuiteId};
    use sdors_testkit::subset;
    use sdors_testkit::ward::{Rule, own_laws, with_rules};

    /// The chance of each number of minutes up to the capacity, with all turnovers and nobody cancelled.
    fn plain_sum(model: &InOrder, list: &[PatientId], capacity: usize) -> Vec<f64> {
        let mut chances = vec![0.0; capacity + 1];
        chances[0] = 1.0;
        for law in list.iter().map(|&patient| model.law(model.case(patient))) {
            let mut longer = vec![0.0; capacity + 1];
            for (before, chance) in chances.iter().enumerate() {
                let sums = longer.iter_mut().skip(before + law.shortest + law.turnover);
                sums.zip(&law.mass).for_each(|(sum, own)| *sum += chance * own);
            }
            chances = longer;
        }
        chances
    }

    #[test]
    fn every_allowed_list_is_light_enough_and_within_its_envelopes() {
        let (mut narrow, mut wide, mut touching) = (0, 0, 0);
        for seed in 0..150 {
            let instance = if seed % 3 == 0 {
                with_rules(seed, 8, &[Rule::Turnover, Rule::Order, Rule::Reserve])
            } else {
                own_laws(seed, 8)
            };
            let (model, suite) = (InOrder::new(&instance), SuiteId(0));
            let free: Vec<PatientId> =
                instance.patient_ids().filter(|&patient| instance[patient].fixed.is_none()).collect();
            let resolution =
                Resolution { variances: [4, 40][seed as usize % 2], skews: 1 + seed as usize % 3 };
            let tails = Tails::new(&model, &free, model.room(suite), resolution, || false).unwrap();
            let lists =
                (1..1 << free.len()).map(|bits| subset(bits).iter().map(|at| free[at.0]).collect::<Vec<_>>());
            for list in lists.filter(|list| model.risk(suite, list).is_finite()) {
                let sizes = model
                    .in_running_order(&list)
                    .into_iter()
                    .map(|patient| tails.size(model.case(patient).law).unwrap());
                let (class, load) = sizes
                    .fold((0, 0), |(class, load), size| (resolution.after(class, size), load + size.load));
                assert!(load <= tails.heaviest(), "seed {seed}");
                let mut ended = 0.0;
                for (minute, chance) in
                    plain_sum(&model, &list, tails.capacity).into_iter().enumerate().skip(1)
                {
                    ended += chance;
                    let (before, at) =
                        (tails.at(class, minute - 1).unwrap(), tails.at(class, minute).unwrap());
                    let density = before.densities_above[load] - at.densities_above[load] + at.allowance;
                    assert!(
                        f64::from(at.tail[load]) <= 1.0 - ended + 1e-9,
                        "seed {seed}, {list:?}, minute {minute}"
                    );
                    assert!(f64::from(density) >= chance, "seed {seed}, {list:?}, minute {minute}");
                    touching +=
                        usize::from((0.1..0.9).contains(&ended) && f64::from(at.tail[load]) > 0.999 - ended);
                }
                *if class < resolution.narrow_classes() { &mut narrow } else { &mut wide } += 1;
            }
        }
        assert!(narrow > 1000 && wide > 100 && touching > 1000, "{narrow} {wide} {touching}");
    }
}
