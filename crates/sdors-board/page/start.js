// The start page: bring tables, or open a plan.

import { get, post, upload } from "./api.js";
import { button, byId, element, fill } from "./dom.js";
import { settings } from "./start-settings.js";
import { dropZone, fileSection, notes } from "./start-table.js";
import { complain } from "./toast.js";

const BYTES_PER_MB = 1e6;
/** The tables before this one have a large place each, and the others a small one. */
const MAIN_TABLES = 3;

/** @type {() => unknown} */
let afterOpening = () => {};
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
const name = element("input", { type: "text", "data-key": "name", maxlength: 60 });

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
  const zones = start.slots.map((slot) => dropZone(slot, take));
  const hasFiles = start.slots.some((slot) => slot.file);
  const scrolled = [...document.querySelectorAll(".samples")].map((samples) => samples.scrollLeft);
  fill(
    byId("start"),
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
      button("Try the example", () => open("start/example"), { class: "primary", "data-key": "example" }),
    ),
    start.plans.length > 0 &&
      step("Your plans", element("div", { class: "plans" }, start.plans.map(planButton))),
    step(
      "Bring your tables",
      element(
        "p",
        {},
        "CSV files or workbooks, with any headings. The plan gets copies, and your own files stay as they are.",
      ),
      element("div", { class: "zones" }, zones.slice(0, MAIN_TABLES)),
      element("div", { class: "zones more" }, zones.slice(MAIN_TABLES)),
    ),
    hasFiles && [
      step(
        "Check the columns",
        ...start.slots.map((slot) => slot.file && fileSection(slot, slot.file, edit)),
      ),
      step("Settings", ...settings(start, edit), notes(start.notes)),
      saving(start),
    ],
  );
  document.querySelectorAll(".samples").forEach((samples, at) => (samples.scrollLeft = scrolled[at] ?? 0));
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
function saving(start) {
  const missing = start.slots.find((slot) => slot.is_required && !slot.file);
  const lack = missing
    ? `The ${missing.title.toLowerCase()} is still missing.`
    : "✕ There are faults to mend first. They are marked above.";
  const save = () => open("start/save", name.value);
  return element(
    "footer",
    {},
    element(
      "p",
      { role: "status" },
      start.summary ? `✓ ${start.summary}.` : lack,
      element("small", {}, `It will be saved in ${start.folder}`),
    ),
    start.needs_a_name && element("label", {}, "Name ", name),
    button("Save and open", save, { class: "primary", disabled: !start.summary, "data-key": "save" }),
  );
}
