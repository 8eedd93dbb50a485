// Dragging a patient, by the browser's own drag and drop.

import { move } from "./actions.js";
import { all, byId, targetOf } from "./dom.js";
import { caseOf, on, selectedPatient, state } from "./state.js";
import { ask } from "./sync.js";
import { complain } from "./toast.js";
import { askVerdicts, markVerdict } from "./verdicts.js";

/** @typedef {{area: HTMLElement, to: number | null, position: number | null}} Target */

/** @type {number | null} */
let dragged = null;
/** @type {Target | null} */
let over = null;

// A new plan has other indices.
on(["plan"], () => (dragged = null));

document.addEventListener("dragstart", (event) => {
  const row = targetOf(event, "[data-patient]");
  if (!row || !event.dataTransfer) return;
  dragged = Number(row.dataset.patient);
  // No other program should be able to take a patient's id from the drag.
  event.dataTransfer.setData("application/x-sdors", "patient");
  event.dataTransfer.effectAllowed = "move";
  setTimeout(() => askVerdicts(dragged ?? selectedPatient()));
});

for (const kind of /** @type {const} */ (["dragenter", "dragover"])) {
  document.addEventListener(kind, (event) => {
    if (dragged === null) return;
    const target = targetAt(event, dragged);
    if (target) event.preventDefault();
    if (target?.area !== over?.area || target?.position !== over?.position) hover(target, dragged);
  });
}

document.addEventListener("drop", (event) => {
  if (dragged === null) return;
  event.preventDefault();
  const [patient, target, booked] = [dragged, targetAt(event, dragged), caseOf(dragged)];
  const staysPut =
    target?.to === (booked?.room ?? null) && [null, booked?.position].includes(target.position);
  end();
  if (target && !staysPut) move({ patient, to: target.to, position: target.position });
});

document.addEventListener("dragend", () => dragged !== null && end());

function end() {
  leave();
  dragged = null;
  askVerdicts(selectedPatient());
}

/** Among a list's cases the pointer picks the position. Elsewhere on it, the running order does. @param {DragEvent} event @param {number} patient @returns {Target | null} */
function targetAt(event, patient) {
  const area = targetOf(event, ".list");
  if (!area) return targetOf(event, "#side") && { area: byId("waiting"), to: null, position: null };
  const isPassed = (/** @type {HTMLElement} */ row) => {
    const box = row.getBoundingClientRect();
    return state.view.day === null
      ? event.clientY > box.y + box.height / 2
      : event.clientX > box.x + box.width / 2;
  };
  const position = targetOf(event, ".cases") && otherCases(area, patient).filter(isPassed).length;
  return { area, to: Number(area.dataset.room), position };
}

/** @param {HTMLElement} card @param {number} patient */
function otherCases(card, patient) {
  return all(card, ".case").filter((row) => Number(row.dataset.patient) !== patient);
}

/** Shows where the patient would land, and the verdict on that very position. @param {Target | null} target @param {number} patient */
async function hover(target, patient) {
  leave();
  over = target;
  target?.area.classList.add("target");
  if (!target || target.to === null || target.position === null) return;
  const others = otherCases(target.area, patient);
  if (target.position < others.length) others[target.position].classList.add("lands-before");
  else others.at(-1)?.classList.add("lands-after");
  const asked = ask("verdict", { patient, to: target.to, position: target.position });
  const verdict = /** @type {Verdict | null | void} */ (await asked.catch(complain));
  if (verdict && over === target) markVerdict(target.area, verdict);
}

function leave() {
  if (!over) return;
  over.area.classList.remove("target");
  all(over.area, ".case").forEach((row) => row.classList.remove("lands-before", "lands-after"));
  if (over.to !== null) markVerdict(over.area);
  over = null;
}
