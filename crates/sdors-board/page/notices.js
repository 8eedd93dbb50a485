// What the planner should know: of the last solve, of the files, and of what is amiss in the schedule.

import { reveal } from "./actions.js";
import { button, byId, element, fill, hasNews } from "./dom.js";
import { isEditable, isOverLimit, on, select, state } from "./state.js";
import { count, gapInWords, sentence } from "./words.js";

/** The most lines under one notice. */
const MOST_LINES = 200;

on(["week"], () => {
  const overLimit = state.lists.filter(isOverLimit).map((list) => list.room);
  const unplaced = state.roomOf.size > 0 && isEditable() ? unplacedPatients() : [];
  const isNew = state.roomOf.size === 0 && isEditable();
  if (
    !hasNews(byId("notices"), state.plan.edition, state.week.notice, overLimit, unplaced, isNew, isEditable())
  )
    return;
  const isCalm = isEditable() && !isNew && !state.week.notice && overLimit.length === 0;
  fill(
    byId("notices"),
    state.week.notice && ofTheServer(state.week.notice),
    isCalm && notice("quiet", "✓ Saved. Every list is within the limits on risk."),
    !isEditable() && notice("news", "These lists are not saved yet."),
    isNew && notice("news", "Nobody is booked yet. Press Solve, or drag patients in from the waiting list."),
    overLimit.length > 0 &&
      stepper(`▲ ${count(overLimit.length, "list")} over a limit on risk`, overLimit, showRoom),
    unplaced.length > 0 &&
      stepper(
        `★ ${count(unplaced.length, "patient")} must be booked and still waiting`,
        unplaced,
        showPatient,
      ),
    state.plan.warnings.length > 0 &&
      notice("quiet", `${count(state.plan.warnings.length, "note")} on the tables`, state.plan.warnings),
  );
});

function unplacedPatients() {
  const isUnplaced = (/** @type {number} */ patient) =>
    state.plan.patients[patient].is_mandatory &&
    !state.roomOf.has(patient) &&
    !state.week.withdrawn.includes(patient);
  return [...state.plan.patients.keys()].filter(isUnplaced);
}

/** @param {Notice} told */
function ofTheServer(told) {
  switch (told.kind) {
    case "solved":
      return notice(
        "news",
        `Solved and saved.${told.gap === null ? "" : ` It is proven to be ${gapInWords(told.gap)}.`}`,
      );
    case "not_solved":
      return notice("warning", sentence(`The solve failed: ${told.reason}`));
    case "unreadable":
      return notice(
        "warning",
        "The files changed on disk and have faults. The board shows them as they were.",
        told.faults,
      );
    case "read": {
      const changed = told.is_again
        ? "The files changed on disk, and were read again."
        : "The tables have changed.";
      if (told.changes.length === 0) return notice("news", `${changed} Every booking still holds.`);
      return notice(
        "warning",
        `${changed} See ${count(told.changes.length, "thing")} that this changes.`,
        told.changes,
      );
    }
  }
}

/** @param {"news" | "warning" | "quiet"} kind @param {string} text @param {string[]} [lines] */
function notice(kind, text, lines = []) {
  if (lines.length === 0) return element("p", { class: kind, role: "status" }, text);
  const items = lines.slice(0, MOST_LINES).map((line) => element("li", {}, line));
  const more = lines.length > MOST_LINES && element("li", {}, `and ${lines.length - MOST_LINES} more`);
  return element(
    "details",
    { class: kind },
    element("summary", {}, text),
    element("ul", { tabindex: 0 }, items, more),
  );
}

/** Each press shows the next of them. @param {string} text @param {number[]} indices @param {(index: number) => void} show */
function stepper(text, indices, show) {
  let presses = 0;
  return button(`${text} ›`, () => show(indices[presses++ % indices.length]), { class: "warning" });
}

/** @param {number} room */
function showRoom(room) {
  reveal(room);
  select({ room });
}

/** @param {number} patient */
function showPatient(patient) {
  select({ patient });
}
