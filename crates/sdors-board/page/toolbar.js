// The plan's name, solving, undo, and the ways out.

import { post } from "./api.js";
import { button, byId, element, fill, hasNews, menu } from "./dom.js";
import { isEditable, on, state } from "./state.js";
import { change } from "./sync.js";
import { complain } from "./toast.js";
import { gapInWords } from "./words.js";

const TIME_LIMITS = [
  { value: "10", label: "10 seconds" },
  { value: "60", label: "1 minute" },
  { value: "300", label: "5 minutes" },
];
/** The bar is full at the gap at which a solve ends, and each tenfold of the gap takes as much of it. */
const GAP_DECADES = 3;

let timeLimit = TIME_LIMITS[1].value;
const bar = element("progress", { max: GAP_DECADES, "aria-labelledby": "gap" });
const gap = element("span", { id: "gap" });

/** @param {() => unknown} afterClosing */
export function drawToolbarWith(afterClosing) {
  const close = () => post("close").then(afterClosing, complain);
  on(["week"], () => draw(close));
  on(["progress"], drawProgress);
}

/** @param {() => unknown} close */
function draw(close) {
  const { plan, week } = state;
  if (
    !hasNews(
      byId("toolbar"),
      plan.edition,
      week.can_undo,
      week.can_redo,
      week.is_solving,
      isEditable(),
      hasPins(),
    )
  )
    return;
  const undo = { "data-key": "undo", "aria-disabled": String(!week.can_undo), title: "Ctrl+Z" };
  const redo = { "data-key": "redo", "aria-disabled": String(!week.can_redo), title: "Ctrl+Y" };
  fill(
    byId("toolbar"),
    element("h1", { title: `Saved at once in ${plan.draft_file}` }, element("b", {}, "sdors"), plan.name),
    element("div", { class: "solve" }, week.is_solving ? whileSolving() : beforeSolving()),
    element(
      "div",
      {},
      button("↶ Undo", () => week.can_undo && change({ kind: "undo" }), undo),
      button("↷ Redo", () => week.can_redo && change({ kind: "redo" }), redo),
    ),
    element(
      "div",
      {},
      element("a", { href: "api/schedule.xlsx", download: true, "data-key": "workbook" }, "Workbook"),
      element("a", { href: "api/report.html", download: true, "data-key": "report" }, "Report"),
      button("Print lists", () => print(), { "data-key": "print" }),
      plan.can_close && button("Other plans", close, { "data-key": "close" }),
    ),
  );
}

function hasPins() {
  return state.week.pinned_lists.length + state.week.pinned_patients.length > 0;
}

function beforeSolving() {
  const solve = () => change({ kind: "solve", seconds: Number(timeLimit) });
  const choose = (/** @type {string} */ chosen) => (timeLimit = chosen);
  return [
    button(hasPins() ? "Solve the rest" : "Solve", solve, {
      class: "primary",
      "data-key": "solve",
      disabled: !isEditable(),
    }),
    element("label", {}, "for up to ", menu(TIME_LIMITS, timeLimit, choose, { "data-key": "time-limit" })),
  ];
}

function whileSolving() {
  drawProgress();
  return [
    button("Stop", () => post("stop").catch(complain), { class: "primary", "data-key": "solve" }),
    bar,
    gap,
  ];
}

function drawProgress() {
  const proven = state.progress?.gap ?? null;
  const seconds = `${Math.floor(state.progress?.seconds ?? 0)} s`;
  bar.value = proven === null ? 0 : Math.min(GAP_DECADES, Math.max(0, -Math.log10(proven)));
  gap.textContent = `${seconds}, ${proven === null || proven >= 1 ? "finding a schedule" : gapInWords(proven)}`;
}
