// The main settings, and what the urgencies mean.

import { element, menu } from "./dom.js";

const URGENCIES = ["1, least urgent", "2", "3", "4", "5, most urgent"].map((label, at) => ({
  value: String(at + 1),
  label,
}));

/** @param {Start} start @param {(edit: Edit) => void} edit */
export function settings({ fields, urgency }, edit) {
  const setScale = (/** @type {Scale} */ scale) => edit({ kind: "urgency", scale });
  return [
    element(
      "div",
      { class: "fields" },
      fields.map((field) => ofField(field, edit)),
    ),
    urgency && element("h3", {}, "Urgency", element("small", {}, "Check which way round it runs.")),
    urgency && element("div", { class: "fields" }, ofScale(urgency, setScale)),
  ];
}

/** @param {string} label @param {HTMLElement} control @param {string} [unit] */
function labelled(label, control, unit) {
  return element("label", {}, label, element("span", {}, control, unit));
}

/** A date counts once it is left, since it changes with each digit. @param {"date" | "number"} type @param {string} key @param {string | number} value @param {(value: string) => void} set */
function input(type, key, value, set) {
  const made = element("input", { type, value, step: type === "number" && "any", "data-key": key });
  const take = () => made.value !== String(value) && set(made.value);
  made.addEventListener(type === "date" ? "blur" : "change", take);
  return made;
}

/** @param {Field} field @param {(edit: Edit) => void} edit */
function ofField(field, edit) {
  const { setting, label, value } = field;
  const set = (/** @type {string} */ value) => edit({ kind: "setting", setting, value });
  switch (field.kind) {
    case "choice":
      return labelled(label, menu(field.choices, value, set, { "data-key": setting }));
    case "date":
      return labelled(label, input("date", setting, value, set));
    case "percent":
      return labelled(label, input("number", setting, value, set), "%");
    case "number":
      return labelled(label, input("number", setting, value, set), field.unit);
  }
}

/** The scale is changed in place, so that a second choice does not undo one that is on its way. @param {Scale} scale @param {(scale: Scale) => void} set */
function ofScale(scale, set) {
  if (scale.kind === "range") {
    const end = (/** @type {string} */ label, /** @type {"least" | "most"} */ name) =>
      labelled(
        label,
        input("number", name, scale[name], (value) => set(Object.assign(scale, { [name]: Number(value) }))),
      );
    return [end("The least urgent have", "least"), end("The most urgent have", "most")];
  }
  return Object.entries(scale.labels).map(([label, urgency]) => {
    const choose = (/** @type {string} */ value) => {
      scale.labels[label] = Number(value);
      set(scale);
    };
    return labelled(label, menu(URGENCIES, String(urgency), choose, { "data-key": `urgency-${label}` }));
  });
}
