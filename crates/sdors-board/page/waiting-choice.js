// Which patients the waiting list shows, and in what order.

import { NATURAL_ORDER } from "./shown-rooms.js";
import { state } from "./state.js";

/** @typedef {{value: string, label: string, compare: (a: Patient, b: Patient) => number}} Order */
/** @typedef {{value: string, label: string, has: (patient: Patient, index: number) => boolean}} Group */

const wait = (/** @type {Patient} */ patient) => patient.days_waited ?? 0;
const due = (/** @type {Patient} */ patient) => patient.due ?? Number.MAX_SAFE_INTEGER;
const isWithdrawn = (/** @type {number} */ index) => state.week.withdrawn.includes(index);
const waits = (/** @type {number} */ index) => !state.roomOf.has(index) && !isWithdrawn(index);

/** @type {Order[]} */
export const ORDERS = [
  {
    value: "urgency",
    label: "By urgency",
    compare: (a, b) =>
      Number(b.is_mandatory) - Number(a.is_mandatory) || b.urgency - a.urgency || wait(b) - wait(a),
  },
  { value: "wait", label: "By wait", compare: (a, b) => wait(b) - wait(a) },
  { value: "due", label: "By deadline", compare: (a, b) => due(a) - due(b) },
  { value: "short", label: "Shortest", compare: (a, b) => a.minutes - b.minutes },
  { value: "long", label: "Longest", compare: (a, b) => b.minutes - a.minutes },
  { value: "id", label: "By id", compare: (a, b) => NATURAL_ORDER.compare(a.id, b.id) },
];

/** @type {Group[]} */
export const GROUPS = [
  { value: "waiting", label: "Waiting", has: (_, index) => waits(index) },
  { value: "must", label: "Must book", has: (patient, index) => patient.is_mandatory && waits(index) },
  { value: "out", label: "Dropped out", has: (_, index) => isWithdrawn(index) },
  { value: "all", label: "Booked too", has: () => true },
];

export const choice = { search: "", order: ORDERS[0].value, group: GROUPS[0].value, specialty: "" };

/** The plan's patients in the chosen order, each with the text that a search looks through. */
let sorted = { of: "", patients: /** @type {{index: number, text: string}[]} */ ([]) };

function inOrder() {
  const { patients, edition } = state.plan;
  const of = `${edition} ${choice.order}`;
  if (sorted.of !== of) {
    const { compare } = ORDERS.find((order) => order.value === choice.order) ?? ORDERS[0];
    const text = (/** @type {Patient} */ { id, procedure, specialty, cells }) =>
      [id, procedure, specialty, ...cells].join(" ").toLowerCase();
    const indices = [...patients.keys()].sort((a, b) => compare(patients[a], patients[b]));
    sorted = { of, patients: indices.map((index) => ({ index, text: text(patients[index]) })) };
  }
  return sorted.patients;
}

/** A search of those who wait finds the booked too, since it is also how a patient is found on the board. */
export function chosenPatients() {
  const words = choice.search.toLowerCase().split(/\s+/).filter(Boolean);
  const group = GROUPS.find(({ value }) => value === choice.group) ?? GROUPS[0];
  const looksAtAll = words.length > 0 && group === GROUPS[0];
  const isChosen = (/** @type {{index: number, text: string}} */ { index, text }) => {
    const patient = state.plan.patients[index];
    const isOfSpecialty = choice.specialty === "" || patient.specialty === choice.specialty;
    return (
      isOfSpecialty && (looksAtAll || group.has(patient, index)) && words.every((word) => text.includes(word))
    );
  };
  return inOrder()
    .filter(isChosen)
    .map(({ index }) => index);
}
