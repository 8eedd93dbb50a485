// What each list says to the patient who is selected or dragged.

import { follow, move } from "./actions.js";
import { button, element, keepingFocus } from "./dom.js";
import { isEditable, on, selectedPatient, state, tell } from "./state.js";
import { ask } from "./sync.js";
import { complain } from "./toast.js";
import { joined, percent, place, riskInWords, sentence } from "./words.js";

/** The commonest reasons, as they fit a list's foot. @type {Record<string, string | undefined>} */
const SHORT_REASONS = {
  "that list is of another specialty": "another specialty",
  "that list's surgeon is not among the patient's": "not their surgeon",
  "that room is not among the case's allowed rooms": "not an allowed room",
  "that hospital is not among the patient's allowed hospitals": "not an allowed hospital",
  "that is before the patient's earliest day": "before their earliest day",
  "that is after the patient's latest day": "after their latest day",
};

/** @type {number | null} */
let wanted = null;

on(["selection", "week"], () => askVerdicts(selectedPatient()));

/** @param {number | null} patient */
export async function askVerdicts(patient) {
  wanted = patient;
  if (state.verdicts && state.verdicts.patient !== patient) {
    state.verdicts = null;
    tell("verdicts");
  }
  if (patient === null || !isEditable()) return;
  const byRoom = /** @type {Verdict[] | null | void} */ (await ask("verdicts", { patient }).catch(complain));
  if (byRoom && wanted === patient) {
    state.verdicts = { patient, byRoom };
    tell("verdicts");
  }
}

/** Shows a list's verdict over its foot, so that nothing shifts under the pointer. @param {HTMLElement} card @param {Verdict} [exact] */
export function markVerdict(card, exact) {
  const room = Number(card.dataset.room);
  const patient = state.verdicts?.patient;
  const isOwn = patient !== undefined && state.roomOf.get(patient) === room;
  const verdict = exact ?? (isOwn ? undefined : state.verdicts?.byRoom[room]);
  if (!verdict && !card.dataset.verdict) return;
  keepingFocus(() => {
    card.querySelector(".verdict")?.remove();
    delete card.dataset.verdict;
    if (verdict && patient !== undefined) {
      card.dataset.verdict = "refusal" in verdict ? "no" : verdict.risk.is_over_limit ? "over" : "yes";
      card.append("refusal" in verdict ? refusal(verdict.refusal) : offer(patient, room, verdict.risk));
    }
  });
}

/** @param {string} reason */
function refusal(reason) {
  const short = SHORT_REASONS[reason] ?? reason;
  return element("div", { class: "verdict", title: sentence(reason) }, `✕ ${short}`);
}

/** @param {number} patient @param {number} room @param {Risk} risk */
function offer(patient, room, risk) {
  const about = joined(
    `Put ${state.plan.patients[patient].id} in ${place(state.plan, room)}`,
    risk.surgeon && `with ${risk.surgeon}`,
    riskInWords(risk),
    `highest chance of cancellation on the list ${percent(risk.highest_cancel_chance)}`,
    risk.is_over_limit && "over a limit on risk",
  );
  const figures = `late ${percent(risk.late_chance)} · cancel ${percent(risk.highest_cancel_chance)}`;
  const put = async () => (await move({ patient, to: room })) && follow(patient);
  return button(`${risk.is_over_limit ? "▲" : "✓"} ${figures}`, put, {
    class: "verdict stop",
    tabindex: -1,
    "data-key": `put-${room}`,
    "data-late-chance": risk.late_chance,
    title: about,
  });
}
