// One day by the clock.

import { all, element, spanning } from "./dom.js";
import { rowsOf } from "./shown-rooms.js";
import { state } from "./state.js";
import { dayPin, rowHeading } from "./week.js";
import { clock, timeIn } from "./words.js";

const HOUR = 60;
/** The clock runs on for at least this long after the last session, for lists that end late. */
const OVERRUN_MINUTES = 45;

/** @param {number[]} rooms @param {number} day @param {(room: number) => HTMLElement} cardOf */
export function dayTable(rooms, day, cardOf) {
  const opening = (/** @type {number} */ room) => state.plan.rooms[room].start ?? 0;
  const closing = (/** @type {number} */ room) => opening(room) + state.plan.rooms[room].minutes;
  const first = Math.floor(Math.min(...rooms.map(opening)) / HOUR) * HOUR;
  const last = Math.ceil((Math.max(...rooms.map(closing)) + OVERRUN_MINUTES) / HOUR) * HOUR;
  const share = (/** @type {number} */ minutes) => (minutes - first) / (last - first);

  const hasClock = rooms.some((room) => state.plan.rooms[room].start !== null);
  const hours = Array.from({ length: (last - first) / HOUR }, (_, hour) => first + hour * HOUR);
  const ticks = hours.map((hour) =>
    spanning(element("span", {}, `${hasClock ? "" : "+"}${clock(hour)}`), share(hour), share(hour + HOUR)),
  );
  const axis = element("th", { scope: "col" }, element("div", { class: "axis" }, ticks));
  const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, dayPin(day)), axis));
  const session = (/** @type {number} */ room) =>
    spanning(element("div", { class: "session" }, cardOf(room)), share(opening(room)), share(closing(room)));
  const row = (/** @type {number[]} */ own) =>
    element(
      "tr",
      {},
      rowHeading(own[0]),
      element("td", {}, element("div", { class: "track" }, own.map(session))),
    );
  const table = element("table", { class: "day" }, head, element("tbody", {}, rowsOf(rooms).map(row)));
  table.style.setProperty("--hours", String(hours.length));
  return table;
}

/** Lays a card's cases along its session, and adds the span in which it ends. @param {HTMLElement} card @param {List} list */
export function byTheClock(card, list) {
  const room = state.plan.rooms[list.room];
  all(card, ".case").forEach((row, position) => {
    const { patient, expected_start } = list.cases[position];
    spanning(
      row,
      expected_start / room.minutes,
      (expected_start + state.plan.patients[patient].minutes) / room.minutes,
    );
  });
  if (list.cases.length > 0) {
    const [likely, , latest] = list.ends_by;
    const title = `Ends by ${timeIn(room, likely)} half of the time, and by ${timeIn(room, latest)} 19 times in 20`;
    const ends = spanning(
      element("span", { class: "ends", title }),
      likely / room.minutes,
      latest / room.minutes,
    );
    card.querySelector(".cases")?.append(ends);
  }
  return card;
}
