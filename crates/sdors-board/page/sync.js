// Keeping the page in step with the server: its own changes in turn, and anyone else's as they come.

import { get, OUTDATED, post, Problem } from "./api.js";
import { setWeek, state, tell } from "./state.js";
import { complain } from "./toast.js";

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** Counts the states that this page has not made itself. */
let othersTaken = 0;

/** @template T @param {() => Promise<T>} work */
function inTurn(work) {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

/** Takes whatever is new, and says whether a plan is open. */
export function catchUp() {
  return inTurn(async () => {
    const status = /** @type {Status} */ (await get("status"));
    if (status.revision === null) return false;
    if (status.revision !== state.week?.revision) await takeWeek();
    state.progress = status.progress;
    tell("progress");
    return true;
  });
}

async function takeWeek() {
  const [week, firstPlan] = /** @type {[Week, Plan?]} */ (
    await Promise.all([get("week"), state.plan ? undefined : get("plan")])
  );
  const isKnown = week.edition === state.plan?.edition;
  const plan = isKnown ? undefined : (firstPlan ?? /** @type {Plan} */ (await get("plan")));
  if (plan && plan.edition !== week.edition) return takeWeek();
  othersTaken += 1;
  setWeek(week, plan);
}

/** Makes a change to what the planner sees now, and says whether it was made. @param {Change} asked */
export async function change(asked) {
  const seen = { othersTaken, revision: state.week.revision };
  try {
    await inTurn(async () => {
      const revision = seen.othersTaken === othersTaken ? state.week.revision : seen.revision;
      setWeek(await post("change", { revision, change: asked }));
    });
    return true;
  } catch (error) {
    complain(error);
    if (error instanceof Problem && error.status === OUTDATED) await catchUp();
    return false;
  }
}

/**
 * Asks about the state that the page shows. The answer is null once that has changed.
 * @template T @param {string} route @param {import("./api.js").Query} query @returns {Promise<T | null>}
 */
export async function ask(route, query) {
  const { revision } = state.week;
  try {
    const answer = /** @type {T} */ (await get(route, { ...query, revision }));
    return revision === state.week.revision ? answer : null;
  } catch (error) {
    if (error instanceof Problem && error.status === OUTDATED) return null;
    throw error;
  }
}
