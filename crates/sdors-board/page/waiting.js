// The waiting list. Its rows have one height, so only those in view need be drawn.

import { reveal } from "./actions.js";
import { byId, element, fill, menu, targetOf } from "./dom.js";
import { NATURAL_ORDER } from "./shown-rooms.js";
import { isEditable, on, select, selectedPatient, state } from "./state.js";
import { choice, chosenPatients, GROUPS, ORDERS } from "./waiting-choice.js";
import { count, deadline, joined, operation, place, whole } from "./words.js";

const ROW_PIXELS = 44;
/** Rows that are drawn above and below those in view. */
const SPARE_ROWS = 4;
const ROWS_PER_PAGE = 10;

const total = element("small");
const controls = element("div", { class: "controls" });
const nobody = element("p", { class: "nothing" }, "Nobody.");
const sheet = element("div");
const box = element("div", { class: "rows", role: "listbox", tabindex: 0, "aria-label": "Patients" }, sheet);
byId("waiting").append(element("h2", {}, "Waiting list", total), controls, nobody, box);

/** @type {number[]} */
let shown = [];
/** The row that the arrow keys are at. */
let active = 0;
/** The part in view, in pixels. It is kept, since asking would make the browser lay the page out. */
let inView = { top: 0, bottom: 0 };
/** The rows that are drawn, by what they show. @type {Map<string, HTMLElement>} */
let drawn = new Map();

on(["plan"], drawControls);
on(["week"], choose);
on(["selection"], drawRows);
box.addEventListener("scroll", measure);
new ResizeObserver(measure).observe(box);

box.addEventListener("click", (event) => {
  const row = targetOf(event, "[data-patient]");
  if (row) pick(shown.indexOf(Number(row.dataset.patient)));
});

box.addEventListener("keydown", (event) => {
  /** @type {Record<string, number | undefined>} */
  const steps = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: ROWS_PER_PAGE,
    PageUp: -ROWS_PER_PAGE,
    End: Infinity,
    Home: -Infinity,
  };
  const step = steps[event.key];
  if (step !== undefined) goTo(active + step);
  else if (event.key === "Enter" || event.key === " ") pick(active);
  else return;
  event.preventDefault();
});

function drawControls() {
  const names = new Set(state.plan.patients.flatMap((patient) => patient.specialty ?? []));
  const specialties = [...names].sort(NATURAL_ORDER.compare).map((value) => ({ value, label: value }));
  if (!names.has(choice.specialty)) choice.specialty = "";
  const set = (/** @type {keyof typeof choice} */ name) => (/** @type {string} */ value) => {
    choice[name] = value;
    choose();
    goTo(0);
  };
  const placeholder = "Search by id, procedure or surgeon";
  const search = element("input", {
    type: "search",
    placeholder,
    "aria-label": placeholder,
    value: choice.search,
    "data-key": "search",
  });
  search.addEventListener("input", () => set("search")(search.value));
  fill(
    controls,
    search,
    menu(GROUPS, choice.group, set("group"), { "aria-label": "Patients to show" }),
    menu([{ value: "", label: "Any specialty" }, ...specialties], choice.specialty, set("specialty"), {
      "aria-label": "Specialty",
    }),
    menu(ORDERS, choice.order, set("order"), { "aria-label": "Order" }),
  );
}

function choose() {
  shown = chosenPatients();
  active = Math.max(0, Math.min(active, shown.length - 1));
  total.textContent = count(shown.length, "patient");
  sheet.style.height = `${shown.length * ROW_PIXELS}px`;
  [nobody.hidden, box.hidden] = [shown.length > 0, shown.length === 0];
  drawRows();
}

/** @param {number} at */
function goTo(at) {
  active = Math.max(0, Math.min(at, shown.length - 1));
  const top = active * ROW_PIXELS;
  box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + ROW_PIXELS - box.clientHeight));
  measure();
}

/** @param {number} at */
function pick(at) {
  const room = state.roomOf.get(shown[at]);
  if (room !== undefined) reveal(room);
  select({ patient: shown[at] });
  goTo(at);
}

function measure() {
  inView = { top: box.scrollTop, bottom: box.scrollTop + box.clientHeight };
  drawRows();
}

function drawRows() {
  const first = Math.max(0, Math.floor(inView.top / ROW_PIXELS) - SPARE_ROWS);
  const last = Math.ceil(inView.bottom / ROW_PIXELS) + SPARE_ROWS;
  const before = drawn;
  drawn = new Map();
  shown.slice(first, last).forEach((patient, offset) => {
    const facts = [
      state.plan.edition,
      patient,
      state.roomOf.get(patient),
      state.week.withdrawn.includes(patient),
    ].join();
    drawn.set(facts, placed(before.get(facts) ?? row(patient), patient, first + offset));
  });
  before.forEach((old, facts) => drawn.has(facts) || old.remove());
  [...drawn.values()].forEach(
    (one, at) => sheet.children[at] === one || sheet.insertBefore(one, sheet.children[at]),
  );
  if (first <= active && active < last) box.setAttribute("aria-activedescendant", `waiting-${shown[active]}`);
  else box.removeAttribute("aria-activedescendant");
}

/** @param {HTMLElement} one @param {number} patient @param {number} at */
function placed(one, patient, at) {
  one.classList.toggle("active", at === active);
  one.draggable = isEditable();
  one.ariaSelected = String(patient === selectedPatient());
  one.ariaPosInSet = String(at + 1);
  one.ariaSetSize = String(shown.length);
  Object.assign(one.style, { top: `${at * ROW_PIXELS}px`, height: `${ROW_PIXELS}px` });
  return one;
}

/** @param {number} index */
function row(index) {
  const patient = state.plan.patients[index];
  const room = state.roomOf.get(index);
  const waited = patient.days_waited !== null && count(patient.days_waited, "day");
  const standing = joined(
    state.week.withdrawn.includes(index) && "Dropped out",
    `Urgency ${patient.urgency_name}`,
    waited,
    deadline(state.plan, patient),
    patient.surgeons ?? patient.specialty,
  );
  return element(
    "div",
    { id: `waiting-${index}`, class: "waiter", role: "option", "data-patient": index },
    element(
      "div",
      {},
      element("b", {}, patient.id),
      patient.is_mandatory && element("i", { title: "Must be booked" }, "★"),
      element("span", { class: "what" }, operation(patient)),
      element("span", {}, `${whole(patient.minutes)} min`),
    ),
    element("small", {}, room === undefined ? standing : `Booked: ${place(state.plan, room)}`),
  );
}
