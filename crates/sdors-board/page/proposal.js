// Who would move, before a solve or a repair is accepted. Meanwhile the board shows the lists as they would be.

import { button, byId, byKey, element, fill } from "./dom.js";
import { on, state } from "./state.js";
import { change } from "./sync.js";
import { count, gapInWords, operation, place, whole } from "./words.js";

/** A difference in cost under this is rounding. */
const SAME_COST = 0.5;

on(["week"], () => {
  const [panel, { proposal }] = [byId("proposal"), state.week];
  const [wasShown, hadFocus] = [!panel.hidden, panel.contains(document.activeElement)];
  panel.hidden = !proposal;
  byId("waiting").hidden = Boolean(proposal);
  fill(panel, proposal && describe(proposal));
  if (proposal && !wasShown) byKey("accept")?.focus();
  if (!proposal && hadFocus) byKey("undo")?.focus();
});

/** @param {Proposal} proposal */
function describe({ cause, moved, has_a_repair, before }) {
  const answer = (
    /** @type {string} */ label,
    /** @type {"accept" | "accept_unrepaired" | "discard"} */ kind,
  ) => button(label, () => change({ kind }), { class: kind === "accept" && "primary", "data-key": kind });
  const leaving = moved.filter(({ to }) => to === null);
  const moving = moved.filter(({ from, to }) => from !== null && to !== null && from !== to);
  const rearranged = moved.filter(({ from, to }) => from === to);
  const coming = moved.filter(({ from }) => from === null);
  return [
    element("h2", {}, title(cause)),
    element("p", {}, cause.kind === "solved" ? ofSolve(cause.gap, before.cost) : ofRepair(has_a_repair)),
    element(
      "div",
      { class: "actions" },
      answer("Accept", "accept"),
      has_a_repair && answer("Without the repair", "accept_unrepaired"),
      answer("Discard", "discard"),
    ),
    element(
      "div",
      { class: "moved", tabindex: 0, role: "group", "aria-label": "Who would move" },
      moved.length === 0 && element("p", {}, "Nobody would move."),
      group("would lose their booking", leaving),
      group("would move", moving),
      group("would be booked", coming),
      group("would stay, with another surgeon or in another order", rearranged),
    ),
  ];
}

/** @param {Proposal["cause"]} cause */
function title(cause) {
  switch (cause.kind) {
    case "solved":
      return "A new schedule";
    case "withdrawn":
      return `${state.plan.patients[cause.patient].id} drops out`;
    case "lost":
      return `${place(state.plan, cause.room)} is lost`;
  }
}

/** @param {number | null} gap @param {number} costBefore */
function ofSolve(gap, costBefore) {
  const saving = costBefore - state.week.cost;
  const difference =
    Math.abs(saving) < SAME_COST
      ? "the same as"
      : `${whole(Math.abs(saving))} ${saving > 0 ? "lower" : "higher"} than`;
  const proof = gap === null ? "" : ` With your pins, it is proven to be ${gapInWords(gap)}.`;
  return `Its cost in waits, cancellations and overtime is ${difference} that of the saved schedule.${proof}`;
}

/** @param {boolean} hasARepair */
function ofRepair(hasARepair) {
  return hasARepair
    ? "This repair keeps the limits on risk."
    : "No repair was found within the limits on risk.";
}

/** @param {string} words @param {Moved[]} moved */
function group(words, moved) {
  const item = (/** @type {Moved} */ { patient, from, to }) => {
    const who = state.plan.patients[patient];
    return element(
      "li",
      {},
      element("b", {}, who.id),
      `${who.is_mandatory ? " ★" : ""} ${operation(who)}`,
      from !== null && from !== to && element("small", {}, `from ${place(state.plan, from)}`),
      to !== null && element("small", {}, `${from === to ? "in" : "to"} ${place(state.plan, to)}`),
    );
  };
  return moved.length === 0
    ? []
    : [element("h3", {}, `${count(moved.length, "patient")} ${words}`), element("ul", {}, moved.map(item))];
}
