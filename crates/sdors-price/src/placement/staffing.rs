//! Surgeons for the rooms that patients are pinned to.
//!
//! Rooms that are all in use at one moment need a matching. Only where some of them can share a surgeon and others
//! cannot, as with sessions of half a day beside whole ones, is there anything to search.

use super::case_by_case;
use super::placer::Placer;
use super::verdict::Verdict;
use itertools::Itertools;
use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use sdors_model::sharing::{Pool, Sharing, pinned_by_room};
use sdors_model::{Instance, PatientId, RoomList, Schedule, Suite, SurgeonId};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A room with pinned bookings.
#[derive(Clone)]
struct Room<'a> {
    suite: &'a Suite,
    first_patient: PatientId,
    /// One for each surgeon who may still lead it.
    pools: Vec<&'a Pool>,
}

/// The pinned bookings in their rooms, each list with a surgeon who is free for it.
pub(super) fn pinned_lists(placer: &Placer, instance: &Instance) -> Verdict<Schedule> {
    let sharing = Sharing::new(instance);
    if sharing.counts_cases() {
        return case_by_case::pinned_lists(placer, instance, &sharing);
    }
    let pools = sharing.pools.iter().into_group_map_by(|pool| pool.pinned.first().copied());
    let rooms = pinned_by_room(instance).into_iter().map(|((suite, _), patients)| Room {
        suite: &instance[suite],
        first_patient: patients[0],
        pools: pools.get(&Some(patients[0])).cloned().unwrap_or_default(),
    });
    let list = |pool: &Pool| RoomList::new(pool.suite, 0, pool.pinned.clone()).led_by(pool.surgeon);
    staff(placer, rooms.collect()).map(|chosen| Schedule::numbered(instance, chosen.into_iter().map(list)))
}

impl Room<'_> {
    fn competes_with(&self, other: &Self) -> bool {
        let is_shared = |pool: &&Pool| {
            pool.surgeon.is_some() && other.pools.iter().any(|its| its.surgeon == pool.surgeon)
        };
        self.suite.clashes_with(other.suite) && self.pools.iter().any(is_shared)
    }
}

/// A pool for each room.
fn staff<'a>(placer: &Placer, rooms: Vec<Room<'a>>) -> Verdict<Vec<&'a Pool>> {
    let mut chosen = Vec::new();
    for group in competing_groups(rooms) {
        match staff_group(placer, group) {
            Verdict::Found(pools) => chosen.extend(pools),
            other => return other,
        }
    }
    Verdict::Found(chosen)
}

fn competing_groups(rooms: Vec<Room<'_>>) -> impl Iterator<Item = Vec<Room<'_>>> {
    let mut links = UnionFind::new(rooms.len());
    for (one, other) in (0..rooms.len()).tuple_combinations() {
        if rooms[one].competes_with(&rooms[other]) {
            links.union(one, other);
        }
    }
    let mut groups: BTreeMap<usize, Vec<Room<'_>>> = BTreeMap::new();
    rooms.into_iter().enumerate().for_each(|(at, room)| groups.entry(links.find(at)).or_default().push(room));
    groups.into_values()
}

fn staff_group<'a>(placer: &Placer, rooms: Vec<Room<'a>>) -> Verdict<Vec<&'a Pool>> {
    let left_out = match a_surgeon_each(&rooms.iter().collect_vec()) {
        Ok(pools) => return Verdict::Found(pools),
        Err(left_out) => left_out,
    };
    if let Some(left_out) = rooms.iter().find_map(|room| a_surgeon_each(&at_once(room, &rooms)).err()) {
        return Verdict::Impossible { left_out };
    }

    // Settling the room that competes with the most others lets the rest fall apart into groups.
    let competitors = |room: &Room<'_>| rooms.iter().filter(|other| room.competes_with(other)).count();
    let next = rooms.iter().position_min_by_key(|room| (room.pools.len() > 1, Reverse(competitors(room))));
    let mut others = rooms.clone();
    let room = others.remove(next.unwrap_or(0));
    for &pool in &room.pools {
        if placer.must_give_up() {
            return Verdict::GaveUp;
        }
        let mut rest = others.clone();
        for other in rest.iter_mut().filter(|other| other.suite.clashes_with(room.suite)) {
            other.pools.retain(|its| its.surgeon != pool.surgeon);
        }
        match staff(placer, rest) {
            Verdict::Found(pools) => return Verdict::Found([pools, vec![pool]].concat()),
            Verdict::Impossible { .. } => {}
            Verdict::GaveUp => return Verdict::GaveUp,
        }
    }
    Verdict::Impossible { left_out }
}

/// Rooms of which any two clash: those in use when this one starts, and any that clash with all of them.
fn at_once<'r, 'a>(room: &Room<'a>, rooms: &'r [Room<'a>]) -> Vec<&'r Room<'a>> {
    let is_in_use = |other: &&Room<'_>| {
        other.suite.hospital == room.suite.hospital && other.suite.hours().contains(&room.suite.hours().start)
    };
    let (mut clique, others): (Vec<&Room<'_>>, Vec<&Room<'_>>) = rooms.iter().partition(is_in_use);
    for other in others {
        if clique.iter().all(|member| member.suite.clashes_with(other.suite)) {
            clique.push(other);
        }
    }
    clique
}

/// A pool for each room with no surgeon twice, or else a patient whose room is left without.
fn a_surgeon_each<'a>(rooms: &[&Room<'a>]) -> Result<Vec<&'a Pool>, PatientId> {
    let mut graph: UnGraph<Option<SurgeonId>, ()> = UnGraph::default();
    let room_nodes: Vec<NodeIndex> = rooms.iter().map(|_| graph.add_node(None)).collect();
    let mut surgeon_nodes: BTreeMap<Option<SurgeonId>, NodeIndex> = BTreeMap::new();
    for (room, &room_node) in rooms.iter().zip(&room_nodes) {
        // A list that needs no surgeon competes with none, so it is alone here.
        for pool in &room.pools {
            let surgeon_node =
                *surgeon_nodes.entry(pool.surgeon).or_insert_with(|| graph.add_node(pool.surgeon));
            graph.add_edge(room_node, surgeon_node, ());
        }
    }
    let matching = maximum_matching(&graph);
    let matched_pool = |(room, node): (&&Room<'a>, NodeIndex)| {
        let surgeon = matching.mate(node).map(|mate| graph[mate]);
        room.pools.iter().copied().find(|pool| Some(pool.surgeon) == surgeon).ok_or(room.first_patient)
    };
    rooms.iter().zip(room_nodes).map(matched_pool).collect()
}
