// Making elements. Text only ever becomes a text node, and the page's policy forbids any other way.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * An attribute that is false or nothing is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null && value !== undefined) {
      made.setAttribute(name, value === true ? "" : String(value));
    }
  }
  made.append(...present(children));
  return made;
}

/** @param {(Child | Child[])[]} children */
function present(children) {
  return children.flat().filter((child) => typeof child === "string" || child instanceof Node);
}

/** @param {...(string | false)} names */
export function classes(...names) {
  return names.filter(Boolean).join(" ");
}

/** @param {Child | Child[]} label @param {() => unknown} act @param {Attributes} [attributes] */
export function button(label, act, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", act);
  return made;
}

/** @param {Choice[]} choices @param {string} chosen @param {(value: string) => unknown} act @param {Attributes} attributes */
export function menu(choices, chosen, act, attributes) {
  const options = choices.map(({ value, label }) =>
    element("option", { value, selected: value === chosen }, label),
  );
  const made = element("select", attributes, options);
  made.addEventListener("change", () => act(made.value));
  return made;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {ParentNode} within @param {string} selector */
export function all(within, selector) {
  return /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);
}

/** @param {Event} event @param {string} selector @returns {HTMLElement | null} */
export function targetOf(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/** The element with this `data-key`, which stays the same when it is drawn anew. @param {string} key */
export function byKey(key) {
  return all(document, `[data-key="${CSS.escape(key)}"]`).at(0);
}

/** Redraws, and gives the focus to the element that takes the place of the focused one. @param {() => void} redraw */
export function keepingFocus(redraw) {
  const focused = document.activeElement;
  redraw();
  if (focused instanceof HTMLElement && !focused.isConnected && focused.dataset.key) {
    byKey(focused.dataset.key)?.focus({ preventScroll: true });
  }
}

/** @param {HTMLElement} parent @param {...(Child | Child[])} children */
export function fill(parent, ...children) {
  keepingFocus(() => parent.replaceChildren(...present(children)));
}

/** @type {WeakMap<HTMLElement, string>} */
const factsDrawn = new WeakMap();

/** Whether these facts differ from those that a part was last asked about. @param {HTMLElement} part @param {...unknown} facts */
export function hasNews(part, ...facts) {
  const [before, now] = [factsDrawn.get(part), JSON.stringify(facts)];
  factsDrawn.set(part, now);
  return before !== now;
}

/** Places an element along its parent, by shares of that. @param {HTMLElement} placed @param {number} from @param {number} to */
export function spanning(placed, from, to) {
  placed.style.left = `${100 * from}%`;
  placed.style.width = `${100 * Math.max(0, to - from)}%`;
  return placed;
}
