// What the mouse, the keys and the buttons all do.

import { byKey } from "./dom.js";
import { caseOf, isOverLimit, setView, state, weekOf } from "./state.js";
import { change } from "./sync.js";
import { say } from "./toast.js";
import { place } from "./words.js";

/** Makes the moves that take a patient somewhere, and says what came of them. @param {number} patient @param {Step[]} moves */
export async function carryOut(patient, moves) {
  const { id, is_mandatory } = state.plan.patients[patient];
  if (!(await change({ kind: "move", moves }))) return false;
  const room = state.roomOf.get(patient) ?? null;
  const moved = `Patient ${id} is now ${room === null ? "on" : "in"} ${place(state.plan, room)}`;
  if (room !== null && isOverLimit(state.lists[room])) {
    say(`${moved}. ▲ That list is over a limit on risk`, "warning");
  } else if (room === null && is_mandatory) {
    say(`${moved}. ★ They must be booked`, "warning");
  } else {
    say(moved);
  }
  return true;
}

/** @param {Step} step */
export function move(step) {
  return carryOut(step.patient, [step]);
}

/** Moves a booked patient along their list. @param {number} patient @param {-1 | 1} by */
export function shift(patient, by) {
  const booked = caseOf(patient);
  if (booked && (by < 0 ? booked.position > 0 : !booked.isLast)) {
    move({ patient, to: booked.room, position: booked.position + by });
  }
}

/** @param {number} patient */
export function togglePatientPin(patient) {
  return change({ kind: "pin_patient", patient, is_pinned: !state.week.pinned_patients.includes(patient) });
}

/** @param {number[]} rooms */
export function arePinned(rooms) {
  return rooms.every((room) => state.week.pinned_lists.includes(room));
}

/** @param {number[]} rooms */
export function toggleListPins(rooms) {
  return change({ kind: "pin_lists", rooms, is_pinned: !arePinned(rooms) });
}

/** Brings a list into view, and returns its head. @param {number} room */
export function reveal(room) {
  if (!byKey(`room-${room}`)) {
    const { day } = state.plan.rooms[room];
    setView({ week: weekOf(day), day: state.view.day === null ? null : day, only: "" });
  }
  const head = byKey(`room-${room}`);
  head?.closest(".list")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  return head;
}

/** Takes the focus to where a patient is booked. @param {number} patient */
export function follow(patient) {
  const room = state.roomOf.get(patient);
  if (room !== undefined) reveal(room);
  byKey(`patient-${patient}`)?.focus();
}
