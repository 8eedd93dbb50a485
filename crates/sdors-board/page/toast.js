// A passing message, which a screen reader says too.

import { byId, element } from "./dom.js";
import { sentence } from "./words.js";

const SHOWN_MS = { news: 4000, warning: 9000 };

let timer = 0;

/** @param {string} text @param {"news" | "warning"} [kind] */
export function say(text, kind = "news") {
  byId("toast").replaceChildren(element("p", { class: kind }, sentence(text)));
  clearTimeout(timer);
  timer = setTimeout(() => byId("toast").replaceChildren(), SHOWN_MS[kind]);
}

/** @param {unknown} error */
export function complain(error) {
  say(error instanceof Error ? error.message : String(error), "warning");
}
