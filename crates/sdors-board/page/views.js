// Choosing the week, the day and the lists to show.

import { button, byId, element, fill, menu } from "./dom.js";
import { filtersOf, NATURAL_ORDER, openDays } from "./shown-rooms.js";
import { on, setView, state, weekOf } from "./state.js";

on(["plan", "view"], () => {
  const { plan, view } = state;
  const weeks = [...new Set(plan.rooms.map((room) => weekOf(room.day)))].sort((a, b) => a - b);
  const weekChoices = weeks.map((week) => ({
    value: String(week),
    label: `Week ${week + 1} of ${Math.max(...weeks) + 1}`,
  }));
  const chooseWeek = (/** @type {string} */ week) => setView({ week: Number(week), day: null });
  const filters = [...new Set(plan.rooms.flatMap(filtersOf))].sort(NATURAL_ORDER.compare);
  const filterChoices = [
    { value: "", label: "All lists" },
    ...filters.map((value) => ({ value, label: value })),
  ];
  const tab = (/** @type {string} */ label, /** @type {number | null} */ day) =>
    button(label, () => setView({ day }), {
      "aria-pressed": String(view.day === day),
      "data-key": `view-${day}`,
    });
  fill(
    byId("views"),
    weeks.length > 1 &&
      menu(weekChoices, String(view.week), chooseWeek, { "aria-label": "Week", "data-key": "week" }),
    element(
      "div",
      { class: "tabs" },
      tab("Whole week", null),
      openDays().map((day) => tab(plan.days[day], day)),
    ),
    menu(filterChoices, view.only, (only) => setView({ only }), {
      "aria-label": "Lists to show",
      "data-key": "only",
    }),
  );
});
