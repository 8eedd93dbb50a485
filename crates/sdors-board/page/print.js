// The lists in view on paper, a day to a page.

import { byId, element, fill } from "./dom.js";
import { rowsOf, shownRooms } from "./shown-rooms.js";
import { isEditable, state } from "./state.js";
import { hours, joined, operation, percent, roomName, timeIn, whole } from "./words.js";

const HEADINGS = ["Starts ≈", "Patient", "Procedure", "Surgeon", "Minutes", "Urgency", "Cancelled"];

addEventListener("beforeprint", () => {
  if (byId("board").hidden) return;
  const rooms = shownRooms().filter((room) => state.lists[room].cases.length > 0);
  const days = [...new Set(rooms.map((room) => state.plan.rooms[room].day))].sort((a, b) => a - b);
  const page = (/** @type {number} */ day) => {
    const own = rowsOf(rooms.filter((room) => state.plan.rooms[room].day === day)).flat();
    const title = joined(state.plan.days[day], state.plan.name, !isEditable() && "proposed, not saved");
    return element("section", {}, element("h2", {}, title), own.map(table));
  };
  fill(byId("printed"), days.map(page));
});

addEventListener("afterprint", () => fill(byId("printed")));

/** @param {number} index */
function table(index) {
  const [room, list] = [state.plan.rooms[index], state.lists[index]];
  const flagged = (/** @type {number} */ chance, /** @type {boolean} */ isOver) =>
    `${isOver ? "▲ " : ""}${percent(chance)}`;
  const row = (/** @type {Case} */ one) => {
    const patient = state.plan.patients[one.patient];
    const cells = [
      timeIn(room, one.expected_start),
      patient.id,
      operation(patient),
      one.surgeon ?? list.surgeons ?? "",
      whole(patient.minutes),
      patient.urgency_name,
      flagged(one.cancel_chance, one.is_over_limit),
    ];
    return element(
      "tr",
      {},
      cells.map((cell) => element("td", {}, cell)),
    );
  };
  const ending = `ends ≈ ${timeIn(room, list.ends_by[0])}, late ${flagged(list.late_chance, list.is_over_limit)}`;
  return element(
    "table",
    {},
    element("caption", {}, joined(roomName(room), hours(room), room.specialty, ending)),
    element(
      "thead",
      {},
      element(
        "tr",
        {},
        HEADINGS.map((text) => element("th", {}, text)),
      ),
    ),
    element("tbody", {}, list.cases.map(row)),
  );
}
