// The start page: bring tables, or open a plan.

import { get, post, upload } from "./api.js";
import { button, byId, element, fill, hasNews } from "./dom.js";
import { drawSettings, SETTINGS } from "./start-settings.js";
import { dropZone, fileSection, notes } from "./start-table.js";
import { complain } from "./toast.js";

const BYTES_PER_MB = 1e6;
/** The tables before this one have a large place each, and the others a small one. */
const MAIN_TABLES = 3;

/** @type {() => unknown} */
let afterOpening = () => {};
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

// These stay in place while what is in them changes, so that an answer never takes a control from under the planner's hand.
const name = element("input", { type: "text", "data-key": "name", maxlength: 60 });
const naming = element("label", {}, "Name ", name);
const save = button("Save and open", () => open("start/save", name.value), { class: "primary" });
const [plans, zones, files, otherNotes] = ["plans", "tables", "files", "other"].map((kind) =>
  element("div", { class: kind }),
);
const standing = element("p", { role: "status" });
const savedPlans = step("Your plans", plans);
const afterTheFiles = [
  step("Check the columns", files),
  step("Settings", ...SETTINGS, otherNotes),
  element("footer", {}, standing, naming, save),
];
byId("start").append(
  element(
    "header",
    {},
    element(
      "div",
      {},
      element("h1", {}, "sdors"),
      element(
        "p",
        {},
        "Operating lists, with the true chance that each case is cancelled. Your files stay on this computer.",
      ),
    ),
    button("Try the example", () => open("start/example"), { class: "primary" }),
  ),
  savedPlans,
  step(
    "Bring your tables",
    element(
      "p",
      {},
      "CSV files or workbooks, with any headings. The plan gets copies, and your own files stay as they are.",
    ),
    zones,
  ),
  ...afterTheFiles,
);

/** @param {() => unknown} opened is called once a plan is open */
export async function showStart(opened) {
  afterOpening = opened;
  name.value = `Plan ${new Date().toISOString().slice(0, "2027-01-31".length)}`;
  draw(await get("start"));
}

/** Requests go in turn, so that the last answer has every choice. @param {() => Promise<unknown>} work */
function inTurn(work) {
  const page = byId("start");
  page.ariaBusy = "true";
  const done = (queue = queue.then(work).catch(complain));
  done.then(() => done === queue && (page.ariaBusy = "false"));
}

/** @param {Edit} asked */
function edit(asked) {
  inTurn(async () => draw(await post("start/edit", asked)));
}

/** @param {Slot} slot @param {File} file */
function take(slot, file) {
  inTurn(async () => {
    if (file.size > slot.most_mb * BYTES_PER_MB)
      throw new Error(`${file.name} is over the limit of ${slot.most_mb} MB`);
    draw(await upload(slot.table, file));
  });
}

/** @param {string} route @param {string} [plan] */
function open(route, plan) {
  inTurn(() => post(route, { name: plan }).then(afterOpening));
}

/** @param {Start} start */
function draw(start) {
  savedPlans.hidden = start.plans.length === 0;
  afterTheFiles.forEach((part) => (part.hidden = !start.slots.some((slot) => slot.file)));
  if (hasNews(plans, start.plans)) fill(plans, start.plans.map(planButton));
  if (
    hasNews(
      zones,
      start.slots.map((slot) => slot.file?.name),
    )
  ) {
    const each = start.slots.map((slot) => dropZone(slot, take));
    fill(
      zones,
      element("div", { class: "zones" }, each.slice(0, MAIN_TABLES)),
      element("div", { class: "zones more" }, each.slice(MAIN_TABLES)),
    );
  }
  drawFiles(start.slots);
  drawSettings(start, edit);
  fill(otherNotes, notes(start.notes));
  drawStanding(start);
}

/** @param {Slot[]} slots */
function drawFiles(slots) {
  slots.forEach((slot, at) => {
    const part = /** @type {HTMLElement} */ (files.children[at] ?? files.appendChild(element("div")));
    if (!hasNews(part, slot.file)) return;
    const scrolled = part.querySelector(".samples")?.scrollLeft ?? 0;
    fill(part, slot.file && fileSection(slot, slot.file, edit));
    part.querySelector(".samples")?.scrollTo(scrolled, 0);
  });
}

/** @param {string} title @param {...import("./dom.js").Child} children */
function step(title, ...children) {
  return element("section", { "aria-label": title }, element("h2", {}, title), children);
}

/** @param {string} plan */
function planButton(plan) {
  return button(plan, () => open("start/open", plan));
}

/** @param {Start} start */
function drawStanding(start) {
  const missing = start.slots.find((slot) => slot.is_required && !slot.file);
  const lack = missing
    ? `The ${missing.title.toLowerCase()} is still missing.`
    : "✕ There are faults to mend first. They are marked above.";
  fill(
    standing,
    start.summary ? `✓ ${start.summary}.` : lack,
    element("small", {}, `It will be saved in ${start.folder}`),
  );
  naming.hidden = !start.needs_a_name;
  save.disabled = !start.summary;
}
