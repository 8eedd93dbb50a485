// The selected patient or list, and what can be done with them.

import { arePinned, move, shift, toggleListPins, togglePatientPin } from "./actions.js";
import { chanceMark } from "./card.js";
import { button, byId, element, fill } from "./dom.js";
import { caseOf, isEditable, on, select, selectedPatient, selectedRoom, state } from "./state.js";
import { fillers, places } from "./suggestions.js";
import { change } from "./sync.js";
import { count, deadline, hours, joined, operation, place, timeIn, whole } from "./words.js";

on(["selection", "week"], () => {
  const [patient, room] = isEditable() ? [selectedPatient(), selectedRoom()] : [null, null];
  const parts = patient !== null ? ofPatient(patient) : room !== null ? ofList(room) : [];
  byId("inspector").hidden = parts.length === 0;
  fill(byId("inspector"), parts);
});

/** @param {string} text */
function heading(text) {
  const close = button("✕", () => select(null), {
    class: "close",
    "aria-label": "Close",
    "data-key": "unselect",
  });
  return element("header", {}, element("h2", {}, text), close);
}

/** @param {string} key @param {string} label @param {() => unknown} act */
function action(key, label, act) {
  return button(label, act, { "data-key": `action-${key}` });
}

/** @param {number} index */
function ofPatient(index) {
  const patient = state.plan.patients[index];
  const booked = caseOf(index);
  const isWithdrawn = state.week.withdrawn.includes(index);
  const standing = joined(
    patient.is_fixed ? "◆ Fixed" : patient.is_mandatory && "★ Must be booked",
    `Urgency ${patient.urgency_name}`,
    patient.days_waited !== null && `waited ${count(patient.days_waited, "day")}`,
    deadline(state.plan, patient),
  );
  const length = `${whole(patient.minutes)} ± ${whole(patient.sd_minutes)} min${patient.basis ? ` (${patient.basis})` : ""}`;
  return [
    heading(`${patient.id} ${operation(patient)}`),
    element("p", {}, standing),
    element("p", {}, joined(length, patient.surgeons, patient.specialty)),
    booked &&
      element(
        "p",
        {},
        `${place(state.plan, booked.room)}. Starts ≈ ${timeIn(state.plan.rooms[booked.room], booked.expected_start)}, `,
        chanceMark(booked.cancel_chance, patient.cancel_limit, booked.is_over_limit, "cancelled "),
      ),
    ownRow(patient),
    element("div", { class: "actions" }, booked && whileBooked(index), withdrawal(index, isWithdrawn)),
    ...(isWithdrawn ? [] : places(index)),
  ];
}

/** @param {Patient} patient */
function ownRow(patient) {
  const entries = state.plan.headings.flatMap((name, at) =>
    patient.cells[at] ? [element("dt", {}, name), element("dd", {}, patient.cells[at])] : [],
  );
  return (
    entries.length > 0 &&
    element(
      "details",
      {},
      element("summary", {}, "Their row of the waiting list"),
      element("dl", {}, entries),
    )
  );
}

/** @param {number} patient */
function whileBooked(patient) {
  return [
    action("pin", state.week.pinned_patients.includes(patient) ? "Unpin" : "Pin", () =>
      togglePatientPin(patient),
    ),
    action("earlier", "Earlier", () => shift(patient, -1)),
    action("later", "Later", () => shift(patient, 1)),
    action("unbook", "Unbook", () => move({ patient, to: null })),
  ];
}

/** @param {number} patient @param {boolean} isWithdrawn */
function withdrawal(patient, isWithdrawn) {
  return isWithdrawn
    ? action("withdraw", "Back on the waiting list", () => change({ kind: "reinstate", patient }))
    : action("withdraw", "Drops out", () => change({ kind: "withdraw", patient }));
}

/** @param {number} index */
function ofList(index) {
  const [room, list] = [state.plan.rooms[index], state.lists[index]];
  const [isPinned, isLost] = [arePinned([index]), state.week.lost_rooms.includes(index)];
  const [likely, most, nearlyAll] = list.ends_by.map((minutes) => timeIn(room, minutes));
  const actions = isLost
    ? [action("lose", "The session runs after all", () => change({ kind: "regain", room: index }))]
    : [
        action("pin", isPinned ? "Unpin list" : "Pin list", () => toggleListPins([index])),
        action("lose", "Session is lost", () => change({ kind: "lose", room: index })),
      ];
  return [
    heading(place(state.plan, index)),
    element(
      "p",
      {},
      joined(hours(room), list.surgeons ?? room.surgeons, room.specialty, count(list.cases.length, "case")),
    ),
    list.cases.length > 0 &&
      element(
        "p",
        {},
        `Ends by ${likely} (50%), ${most} (80%) or ${nearlyAll} (95%). It runs `,
        chanceMark(list.late_chance, room.late_limit, list.is_over_limit, "late "),
        " of the time.",
      ),
    element("div", { class: "actions" }, actions),
    ...(isPinned || isLost ? [] : fillers(index)),
  ];
}
