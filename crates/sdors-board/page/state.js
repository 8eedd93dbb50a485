// What the page knows of the open plan, and telling its parts when that changes.

/** @typedef {{patient: number} | {room: number} | null} Selection */
/** @typedef {"plan" | "week" | "view" | "selection" | "verdicts" | "progress"} Topic */

export const DAYS_PER_WEEK = 7;

/** Its plan and its week are there before anything is drawn. */
export const state = {
  plan: /** @type {Plan} */ (/** @type {unknown} */ (null)),
  week: /** @type {Week} */ (/** @type {unknown} */ (null)),
  /** By room. */
  lists: /** @type {List[]} */ ([]),
  /** By booked patient. */
  roomOf: /** @type {Map<number, number>} */ (new Map()),
  progress: /** @type {Progress | null} */ (null),
  selection: /** @type {Selection} */ (null),
  /** What each room says to the patient who is selected or dragged. */
  verdicts: /** @type {{patient: number, byRoom: Verdict[]} | null} */ (null),
  /** The week from 0, a day of it to show by the clock, and the only specialty, surgeon or hospital to show. */
  view: { week: 0, day: /** @type {number | null} */ (null), only: "" },
};

const topics = new EventTarget();

/** @param {Topic[]} wanted @param {() => unknown} listener */
export function on(wanted, listener) {
  wanted.forEach((topic) => topics.addEventListener(topic, listener));
}

/** @param {Topic} topic */
export function tell(topic) {
  topics.dispatchEvent(new Event(topic));
}

/** Takes a week, and with it a plan whose indices may all be new. @param {Week} week @param {Plan} [plan] */
export function setWeek(week, plan) {
  if (plan) {
    const isOpen = plan.rooms.some((room) => weekOf(room.day) === state.view.week);
    if (plan.draft_file !== state.plan?.draft_file || !isOpen) {
      state.view = { week: weekOf(Math.min(...plan.rooms.map((room) => room.day))), day: null, only: "" };
    }
    Object.assign(state, { plan, lists: [], selection: null });
  }
  week.lists.forEach((list) => (state.lists[list.room] = list));
  state.roomOf = new Map(state.lists.flatMap((list) => list.cases.map((one) => [one.patient, list.room])));
  Object.assign(state, { week, verdicts: null });
  if (plan) tell("plan");
  tell("week");
}

/** @param {Partial<typeof state.view>} changes */
export function setView(changes) {
  Object.assign(state.view, changes);
  tell("view");
}

/** @param {Selection} selection */
export function select(selection) {
  state.selection = selection;
  tell("selection");
}

export function selectedPatient() {
  return state.selection && "patient" in state.selection ? state.selection.patient : null;
}

export function selectedRoom() {
  return state.selection && "room" in state.selection ? state.selection.room : null;
}

/** Neither a solve nor a proposal stands in the way of a change. */
export function isEditable() {
  return !state.week.is_solving && !state.week.proposal;
}

/** @param {number} day */
export function weekOf(day) {
  return Math.floor(day / DAYS_PER_WEEK);
}

/** @param {number} patient */
export function caseOf(patient) {
  const room = state.roomOf.get(patient);
  if (room === undefined) return null;
  const { cases } = state.lists[room];
  const position = cases.findIndex((one) => one.patient === patient);
  return { room, position, isLast: position === cases.length - 1, ...cases[position] };
}

/** @param {List} list */
export function isOverLimit(list) {
  return list.is_over_limit || list.cases.some((one) => one.is_over_limit);
}
