// Beds taken and free, on the nights of the week in view.

import { byId, classes, element, fill } from "./dom.js";
import { on, state, weekOf } from "./state.js";

on(["week", "view"], () => {
  const { plan, week, view } = state;
  const nights = plan.beds
    .map((beds, at) => ({
      ...beds,
      name: beds.ward + (beds.is_daytime ? ", by day" : ""),
      taken: week.beds_taken[at],
    }))
    .filter((beds) => weekOf(beds.day) === view.week);
  const days = [...new Set(nights.map((night) => night.day))].sort((a, b) => a - b);
  const cell = (/** @type {string} */ name, /** @type {number} */ day) => {
    const night = nights.find((night) => night.name === name && night.day === day);
    const isFull = night !== undefined && night.taken >= night.free;
    const text = night ? `${night.taken} of ${night.free}${isFull ? ", full" : ""}` : "no limit";
    return element("td", { class: classes(isFull && "full") }, text);
  };
  const row = (/** @type {string} */ name) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      days.map((day) => cell(name, day)),
    );
  const headings = ["Beds", ...days.map((day) => plan.days[day])].map((text) =>
    element("th", { scope: "col" }, text),
  );
  const rows = [...new Set(nights.map((night) => night.name))].map(row);
  byId("beds").hidden = nights.length === 0;
  fill(
    byId("beds"),
    element("table", {}, element("thead", {}, element("tr", {}, headings)), element("tbody", {}, rows)),
  );
});
