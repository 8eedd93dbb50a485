// The keyboard, on the whole board and among the lists.

import { move, shift, toggleListPins, togglePatientPin } from "./actions.js";
import { all, byId, byKey, targetOf } from "./dom.js";
import { select, state } from "./state.js";
import { change } from "./sync.js";

/** @typedef {{x: number, y: number}} Direction */

/** @type {Record<string, Direction | undefined>} */
const ARROWS = {
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
};
/** A stop that lies aside from the arrow's line counts as so many times further. */
const ASIDE_WEIGHT = 20;

document.addEventListener("keydown", (event) => {
  if (byId("board").hidden || targetOf(event, "input")) return;
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
    const isUndo = key === "z" && !event.shiftKey;
    if (isUndo ? state.week.can_undo : state.week.can_redo) change({ kind: isUndo ? "undo" : "redo" });
  } else if (key === "escape") {
    select(null);
  } else if (key === "/") {
    byKey("search")?.focus();
  } else {
    return;
  }
  event.preventDefault();
});

byId("lists").addEventListener("keydown", (event) => {
  const stop = targetOf(event, ".stop");
  const act = stop && !event.ctrlKey && !event.metaKey && actionOf(event, stop);
  if (act) {
    event.preventDefault();
    act();
  }
});

/** @param {KeyboardEvent} event @param {HTMLElement} stop */
function actionOf({ key, shiftKey }, stop) {
  const direction = ARROWS[key];
  const patient = stop.matches(".case") ? Number(stop.dataset.patient) : null;
  const list = /** @type {HTMLElement | null} */ (stop.closest(".list"));
  const room = Number(list?.dataset.room);
  if (direction && shiftKey && patient !== null)
    return () => shift(patient, direction.x + direction.y < 0 ? -1 : 1);
  if (direction) return () => neighbour(stop, direction)?.focus();
  if (key === "Enter" || key === " ") return () => stop.click();
  if (key.toLowerCase() === "p" && list)
    return () => (patient === null ? toggleListPins([room]) : togglePatientPin(patient));
  if (key === "Delete" && patient !== null) {
    return async () => (await move({ patient, to: null })) && byKey(`room-${room}`)?.focus();
  }
  return null;
}

/** The nearest stop that lies that way. @param {HTMLElement} from @param {Direction} direction */
function neighbour(from, { x, y }) {
  const here = from.getBoundingClientRect();
  const distance = (/** @type {HTMLElement} */ stop) => {
    const there = stop.getBoundingClientRect();
    const apartX = Math.max(there.left - here.right, here.left - there.right);
    const apartY = Math.max(there.top - here.bottom, here.top - there.bottom);
    const [ahead, aside] = x === 0 ? [apartY, apartX] : [apartX, apartY];
    const isThatWay = x * (there.x - here.x) + y * (there.y - here.y) > 0 && ahead > -2;
    return isThatWay ? ahead + ASIDE_WEIGHT * Math.max(0, aside + 2) : Infinity;
  };
  // The days' pins stay in view while the lists scroll under them, so they count only where no list is left.
  const nearest = (/** @type {string} */ selector) =>
    all(byId("lists"), selector)
      .map((stop) => ({ stop, away: distance(stop) }))
      .filter(({ away }) => away < Infinity)
      .sort((a, b) => a.away - b.away)
      .at(0)?.stop;
  const order = from.matches(".pin") && x !== 0 ? [".pin"] : [".list .stop", ".pin"];
  return order.map(nearest).find(Boolean);
}
