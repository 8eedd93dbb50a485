// The headline figures.

import { byId, element, fill } from "./dom.js";
import { on, state } from "./state.js";

on(["week"], () => {
  const { headlines, proposal } = state.week;
  const tiles = headlines.map(({ figure, words }, at) => {
    const before = proposal?.before.headlines[at]?.figure ?? figure;
    const was = before !== figure && element("small", {}, ` was ${before}`);
    return element("p", {}, element("strong", {}, figure, was), " ", element("span", {}, words));
  });
  fill(byId("figures"), tiles);
});
