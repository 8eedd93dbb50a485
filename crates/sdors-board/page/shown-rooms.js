// Which rooms are in view, and the rows that they stand in.

import { state, weekOf } from "./state.js";
import { roomName } from "./words.js";

export const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/** The values of the filter that a room passes. @param {Room} room */
export function filtersOf(room) {
  const names = { Hospital: room.hospital, Specialty: room.specialty, Surgeon: room.surgeons };
  return Object.entries(names).flatMap(([kind, name]) => (name ? [`${kind}: ${name}`] : []));
}

/** @param {(room: Room) => boolean} isWanted */
export function roomsWhere(isWanted) {
  return [...state.plan.rooms.keys()].filter((room) => isWanted(state.plan.rooms[room]));
}

export function shownRooms() {
  const { week, day, only } = state.view;
  const isThen = (/** @type {Room} */ room) => (day === null ? weekOf(room.day) === week : room.day === day);
  return roomsWhere((room) => isThen(room) && (only === "" || filtersOf(room).includes(only)));
}

/** The days of the week in view on which any room opens. */
export function openDays() {
  const days = state.plan.rooms.map((room) => room.day).filter((day) => weekOf(day) === state.view.week);
  return [...new Set(days)].sort((a, b) => a - b);
}

/** A row for each name of a room, with its lists by their start. @param {number[]} rooms */
export function rowsOf(rooms) {
  const byStart = rooms.toSorted(
    (a, b) => (state.plan.rooms[a].start ?? 0) - (state.plan.rooms[b].start ?? 0),
  );
  /** @type {Map<string, number[]>} */
  const rows = new Map();
  for (const room of byStart) {
    const name = roomName(state.plan.rooms[room]);
    rows.set(name, [...(rows.get(name) ?? []), room]);
  }
  return [...rows.keys()].sort(NATURAL_ORDER.compare).map((name) => rows.get(name) ?? []);
}
