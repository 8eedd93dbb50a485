// The main settings, and what the urgencies mean.

import { all, element, fill, hasNews, menu } from "./dom.js";

/** @typedef {(setting: string, value: string) => void} Setter */

const URGENCIES = ["1, least urgent", "2", "3", "4", "5, most urgent"].map((label, at) => ({
  value: String(at + 1),
  label,
}));

const [main, urgencies] = [element("div", { class: "fields" }), element("div", { class: "fields" })];
const urgencyHeading = element("h3", {}, "Urgency", element("small", {}, "Check which way round it runs."));
export const SETTINGS = [main, urgencyHeading, urgencies];

/** @param {Start} start @param {(edit: Edit) => void} edit */
export function drawSettings({ fields, urgency }, edit) {
  draw(main, fields, (setting, value) => edit({ kind: "setting", setting, value }));
  urgencyHeading.hidden = !urgency;
  draw(urgencies, urgency ? fieldsOf(urgency) : [], () => edit({ kind: "urgency", scale: scaleShown() }));
}

/** The controls are made once, and the one in use keeps what is being typed. @param {HTMLElement} part @param {Field[]} fields @param {Setter} set */
function draw(part, fields, set) {
  if (
    hasNews(
      part,
      fields.map(({ setting, kind }) => [setting, kind]),
    )
  ) {
    fill(
      part,
      fields.map((field) => labelled(field, set)),
    );
  }
  controlsOf(part).forEach((control, at) => {
    if (control !== document.activeElement) control.value = fields[at].value;
  });
}

/** @param {HTMLElement} part */
function controlsOf(part) {
  return /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ (all(part, "input, select"));
}

/** @param {Field} field @param {Setter} set */
function labelled(field, set) {
  const unit = field.kind === "number" ? field.unit : field.kind === "percent" && "%";
  const control = controlFor(field, (value) => set(field.setting, value));
  return element("label", {}, field.label, element("span", {}, control, unit));
}

/** @param {Field} field @param {(value: string) => void} set */
function controlFor(field, set) {
  if (field.kind === "choice") return menu(field.choices, field.value, set, { name: field.setting });
  const isDate = field.kind === "date";
  const input = element("input", {
    type: isDate ? "date" : "number",
    step: !isDate && "any",
    name: field.setting,
  });
  input.addEventListener("change", () => set(input.value));
  return input;
}

/** @param {Scale} scale @returns {Field[]} */
function fieldsOf(scale) {
  if (scale.kind === "labels") {
    const entries = Object.entries(scale.labels);
    return entries.map(([label, urgency]) => ({
      kind: "choice",
      setting: label,
      label,
      value: String(urgency),
      choices: URGENCIES,
    }));
  }
  return [
    {
      kind: "number",
      setting: "least",
      label: "The least urgent have",
      value: String(scale.least),
      unit: "",
    },
    { kind: "number", setting: "most", label: "The most urgent have", value: String(scale.most), unit: "" },
  ];
}

/** @returns {Scale} */
function scaleShown() {
  const values = Object.fromEntries(
    controlsOf(urgencies).map((control) => [control.name, Number(control.value)]),
  );
  return urgencies.querySelector("select")
    ? { kind: "labels", labels: values }
    : { kind: "range", least: values.least, most: values.most };
}
