// The lists in view. Only those that change are drawn again.

import { card, factsOf } from "./card.js";
import { byTheClock, dayTable } from "./day.js";
import { all, byId, byKey, element, fill, hasNews, keepingFocus, targetOf } from "./dom.js";
import { shownRooms } from "./shown-rooms.js";
import { on, select, selectedPatient, selectedRoom, state } from "./state.js";
import { markVerdict } from "./verdicts.js";
import { markDayPin, weekTable } from "./week.js";

const area = byId("lists");
/** The cards, by room. @type {Map<number, HTMLElement>} */
const drawn = new Map();

on(["plan", "view"], drawAll);
on(["week"], drawChanged);
on(["verdicts"], () => {
  drawn.forEach((card) => markVerdict(card));
  showAPossibleList();
});
on(["selection"], markSelection);

area.addEventListener("click", (event) => {
  const [row, list] = [targetOf(event, ".case"), targetOf(event, ".list")];
  if (row) {
    select({ patient: Number(row.dataset.patient) });
  } else if (list && !targetOf(event, "button")) {
    select({ room: Number(list.dataset.room) });
  }
});

// The lists are one stop for the Tab key, at whatever had the focus last.
area.addEventListener("focusin", (event) => {
  all(area, '[tabindex="0"]').forEach((stop) => (stop.tabIndex = -1));
  targetOf(event, ".stop")?.setAttribute("tabindex", "0");
});

/** @param {number} room */
function cardOf(room) {
  const facts = factsOf(room);
  const made = state.view.day === null ? card(facts) : byTheClock(card(facts), facts.list);
  hasNews(made, facts);
  drawn.set(room, made);
  return made;
}

function drawAll() {
  const [rooms, { day }] = [shownRooms(), state.view];
  drawn.clear();
  if (hasNews(area, state.view)) area.scrollTo(0, 0);
  if (rooms.length === 0) {
    fill(area, element("p", { class: "nothing" }, "No such list runs then."));
  } else {
    fill(area, day === null ? weekTable(rooms, cardOf) : dayTable(rooms, day, cardOf));
  }
  markAll();
}

function drawChanged() {
  keepingFocus(() => {
    for (const [room, card] of drawn) {
      if (hasNews(card, factsOf(room))) card.replaceWith(cardOf(room));
    }
  });
  all(area, ".pin").forEach(markDayPin);
  markAll();
}

function markAll() {
  drawn.forEach((card) => markVerdict(card));
  markSelection();
}

/** For a patient who waits, the lists scroll to one that may take them, unless one is in view. */
function showAPossibleList() {
  if (!state.verdicts || state.roomOf.has(state.verdicts.patient) || area.matches(":focus-within")) return;
  const possible = [...all(area, '[data-verdict="yes"]'), ...all(area, '[data-verdict="over"]')];
  const { top, bottom } = area.getBoundingClientRect();
  const isInView = (/** @type {DOMRect} */ box) => box.top >= top && box.bottom <= bottom;
  if (!possible.some((card) => isInView(card.getBoundingClientRect()))) {
    possible[0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

function markSelection() {
  all(area, "[aria-current]").forEach((marked) => marked.removeAttribute("aria-current"));
  const selected = byKey(`patient-${selectedPatient()}`) ?? byKey(`room-${selectedRoom()}`);
  selected?.setAttribute("aria-current", "true");
  if (!area.querySelector('[tabindex="0"]')) area.querySelector(".head")?.setAttribute("tabindex", "0");
}
