// Rooms by days.

import { arePinned, toggleListPins } from "./actions.js";
import { button, element } from "./dom.js";
import { openDays, roomsWhere, rowsOf } from "./shown-rooms.js";
import { state } from "./state.js";

/** @param {number[]} rooms @param {(room: number) => HTMLElement} cardOf */
export function weekTable(rooms, cardOf) {
  const days = openDays();
  const row = (/** @type {number[]} */ own) => {
    const onDay = (/** @type {number} */ day) => own.filter((room) => state.plan.rooms[room].day === day);
    const cells = days.map((day) => element("td", {}, onDay(day).map(cardOf)));
    return element("tr", {}, rowHeading(own[0]), cells);
  };
  const headings = days.map((day) =>
    element("th", { scope: "col" }, element("div", {}, state.plan.days[day], dayPin(day))),
  );
  const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Room"), headings));
  const table = element("table", { class: "week" }, head, element("tbody", {}, rowsOf(rooms).map(row)));
  table.style.setProperty("--days", String(days.length));
  return table;
}

/** @param {number} room */
export function rowHeading(room) {
  const { hospital, title } = state.plan.rooms[room];
  return element("th", { scope: "row" }, title, hospital && element("small", {}, hospital));
}

/** @param {number} day */
function roomsOn(day) {
  return roomsWhere((room) => room.day === day);
}

/** @param {number} day */
export function dayPin(day) {
  const attributes = { class: "pin stop", tabindex: -1, "data-key": `pin-day-${day}`, "data-day": day };
  return markDayPin(button("", () => toggleListPins(roomsOn(day)), attributes));
}

/** @param {HTMLElement} pin */
export function markDayPin(pin) {
  const day = Number(pin.dataset.day);
  const isPinned = arePinned(roomsOn(day));
  if (pin.ariaPressed === String(isPinned)) return pin;
  pin.textContent = isPinned ? "⚑ Pinned" : "Pin";
  pin.ariaLabel = `${isPinned ? "Pinned" : "Pin"}: all of ${state.plan.days[day]}`;
  pin.ariaPressed = String(isPinned);
  return pin;
}
