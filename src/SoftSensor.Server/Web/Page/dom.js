// Text reaches the page only as text nodes and attribute values, never as markup.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {Element} T
 * @param {T} element @param {Record<string, string | number>} attributes @param {Child[]} children
 */
function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string | number>} attributes @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string | number>} attributes @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} label @param {() => void} act @param {Record<string, string>} attributes */
export function button(label, act, attributes = {}) {
  const element = html("button", attributes, label);
  element.addEventListener("click", act);
  return element;
}

/**
 * @template {Element} T
 * @param {string} selector @param {new () => T} type
 */
export function findAs(selector, type) {
  const element = document.querySelector(selector);
  if (element instanceof type) {
    return element;
  }

  throw new Error(`The page has no ${selector}.`);
}

/** @param {string} selector */
export const find = (selector) => findAs(selector, HTMLElement);

/** Leaves unchanged text alone, so that a selection survives and a screen reader stays quiet. @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** @type {WeakMap<Element, string>} */
const shownStates = new WeakMap();

/**
 * Builds an element's children only when what they show has changed, so that focus and a selection survive a refresh.
 * @param {Element} element @param {unknown} state @param {() => Child[]} build
 */
export function rebuild(element, state, build) {
  const text = JSON.stringify(state);
  if (shownStates.get(element) !== text) {
    shownStates.set(element, text);
    element.replaceChildren();
    fill(element, {}, build());
  }
}

/** The page's policy forbids style attributes, but not this. @template {HTMLElement} T @param {T} element @param {Record<string, string | number>} variables */
export function styled(element, variables) {
  Object.entries(variables).forEach(([name, value]) => element.style.setProperty(`--${name}`, String(value)));
  return element;
}
