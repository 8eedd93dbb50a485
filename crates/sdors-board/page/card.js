// One list, as both the week and the day show it.

import { classes, element, spanning } from "./dom.js";
import { isEditable, isOverLimit, state } from "./state.js";
import { hours, joined, operation, percent, place, timeIn, whole } from "./words.js";

/** A chance from this share of its limit on stands out. */
const NOTABLE_SHARE = 0.5;

/** @typedef {ReturnType<typeof factsOf>} Facts */

/** All that a card shows, so that one whose facts are the same need not be drawn again. @param {number} room */
export function factsOf(room) {
  const { week, lists } = state;
  const isHere = (/** @type {number} */ patient) => state.roomOf.get(patient) === room;
  return {
    list: lists[room],
    isPinned: week.pinned_lists.includes(room),
    isLost: week.lost_rooms.includes(room),
    isEditable: isEditable(),
    pinnedPatients: week.pinned_patients.filter(isHere),
    newcomers:
      week.proposal?.moved
        .filter((moved) => moved.to === room && moved.from !== room)
        .map((moved) => moved.patient) ?? [],
  };
}

/** @param {Facts} facts */
export function card(facts) {
  const { list, isPinned, isLost } = facts;
  const room = state.plan.rooms[list.room];
  const kind = classes(
    "list",
    isPinned && "pinned",
    isLost && "lost",
    isOverLimit(list) && "over",
    list.cases.length === 0 && "empty",
  );
  const who = list.surgeons ?? room.surgeons ?? room.specialty ?? "Open to all";
  const about = joined(
    place(state.plan, list.room),
    who,
    room.specialty,
    isPinned && "pinned",
    isLost && "lost",
  );
  const head = element(
    "div",
    {
      class: "head stop",
      role: "button",
      tabindex: -1,
      "data-key": `room-${list.room}`,
      title: about,
    },
    element("b", {}, isPinned && "⚑ ", who),
    element("span", {}, hours(room)),
  );
  const cases = list.cases.map((one) => caseRow(one, facts));
  const made = element(
    "div",
    { class: kind, "data-room": list.room },
    head,
    meter(list, room),
    element("div", { class: "cases" }, cases),
    element("div", { class: "foot" }, outlook(facts, room)),
  );
  made.style.setProperty("--cases", String(cases.length));
  return made;
}

/** @param {number} chance @param {number} limit @param {boolean} isOver @param {string} [words] */
export function chanceMark(chance, limit, isOver, words = "") {
  const kind = classes("chance", isOver ? "over" : chance >= NOTABLE_SHARE * limit && "notable");
  return element(
    "span",
    { class: kind, "data-chance": chance },
    `${isOver ? "▲ " : ""}${words}${percent(chance)}`,
  );
}

/** @param {Case} one @param {Facts} facts */
function caseRow(one, facts) {
  const patient = state.plan.patients[one.patient];
  const isPinned = facts.pinnedPatients.includes(one.patient);
  const isNew = facts.newcomers.includes(one.patient);
  const marks = [isNew && "+", patient.is_fixed ? "◆" : patient.is_mandatory && "★", isPinned && "⚑"].filter(
    Boolean,
  );
  const about = joined(
    patient.id,
    operation(patient),
    one.surgeon,
    `${whole(patient.minutes)} minutes`,
    `${percent(one.cancel_chance)} chance of cancellation${one.is_over_limit ? ", over the limit" : ""}`,
    patient.is_fixed ? "fixed" : patient.is_mandatory && "must be booked",
    isPinned && "pinned",
    isNew && "would move here",
  );
  const attributes = {
    class: classes("case stop", isNew && "new"),
    role: "button",
    tabindex: -1,
    draggable: String(facts.isEditable),
    "data-patient": one.patient,
    "data-key": `patient-${one.patient}`,
    title: about,
  };
  return element(
    "div",
    attributes,
    element("b", {}, patient.id),
    marks.length > 0 && element("i", {}, marks.join("")),
    element("span", { class: "what" }, joined(operation(patient), one.surgeon)),
    chanceMark(one.cancel_chance, patient.cancel_limit, one.is_over_limit),
  );
}

/** The session's time, with each case's share of it. @param {List} list @param {Room} room */
function meter(list, room) {
  const share = (/** @type {number} */ minutes) => Math.min(1, minutes / room.minutes);
  const stretch = (/** @type {Case} */ { patient, expected_start }) =>
    spanning(
      element("span"),
      share(expected_start),
      share(expected_start + state.plan.patients[patient].minutes),
    );
  return element("div", { class: "meter" }, list.cases.map(stretch));
}

/** @param {Facts} facts @param {Room} room */
function outlook({ list, isLost }, room) {
  if (list.cases.length === 0) return [element("span", {}, isLost ? "✕ Session lost" : "Nobody booked")];
  return [
    element("span", {}, `Ends ≈ ${timeIn(room, list.ends_by[0])}`),
    chanceMark(list.late_chance, room.late_limit, list.is_over_limit, "late "),
  ];
}
