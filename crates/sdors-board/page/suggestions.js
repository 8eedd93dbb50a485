// "Where could this patient go?" and "Who fits this gap?"

import { carryOut, follow } from "./actions.js";
import { button, element } from "./dom.js";
import { state } from "./state.js";
import { ask } from "./sync.js";
import { count, joined, operation, place, riskInWords, sentence, whole } from "./words.js";

/** @param {number} patient */
export function places(patient) {
  const none = "No other list can take this patient within the limits on risk.";
  return question("Where could this patient go?", ask("places", { patient }), none, (found) => [
    element("b", {}, place(state.plan, found.room)),
    element("small", {}, joined(found.risk.surgeon, riskInWords(found.risk))),
    ...(found.displaced.length === 0
      ? [element("small", { class: "free" }, "✓ Nobody has to move")]
      : found.displaced.map(displaced)),
  ]);
}

/** @param {number} room */
export function fillers(room) {
  const none = "Nobody who is waiting fits within the limits on risk.";
  return question("Who fits this gap?", ask("fillers", { room }), none, (found) => {
    const patient = state.plan.patients[found.patient];
    const waited = patient.days_waited !== null && count(patient.days_waited, "day");
    return [
      element("b", {}, `${patient.id}${patient.is_mandatory ? " ★" : ""} ${operation(patient)}`),
      element(
        "small",
        {},
        joined(`${whole(patient.minutes)} min`, `urgency ${patient.urgency_name}`, waited),
      ),
      element("small", {}, sentence(`then ${riskInWords(found.risk)}`)),
    ];
  });
}

/** @param {Step} step */
function displaced({ patient, to }) {
  return element(
    "small",
    { class: "displaced" },
    `${state.plan.patients[patient].id} goes to ${place(state.plan, to)}`,
  );
}

/**
 * A heading, and the ranked answers once they come. Pressing one carries it out.
 * @param {string} heading @param {Promise<Suggestion[] | null>} asked @param {string} none
 * @param {(found: Suggestion) => HTMLElement[]} describe
 */
function question(heading, asked, none, describe) {
  const answers = element("div", { class: "answers" }, element("p", {}, "Looking…"));
  const item = (/** @type {Suggestion} */ found) => {
    const take = async () => (await carryOut(found.patient, found.moves)) && follow(found.patient);
    return element("li", {}, button(describe(found), take));
  };
  asked.then(
    (all) =>
      all &&
      answers.replaceChildren(all.length > 0 ? element("ol", {}, all.map(item)) : element("p", {}, none)),
    (error) => answers.replaceChildren(element("p", {}, sentence(error.message))),
  );
  return [element("h3", {}, heading), answers];
}
