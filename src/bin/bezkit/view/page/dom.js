// Making and finding the page's elements. Text only ever enters as a text node, so a name cannot become markup.

/** @import { Vector } from "./data.js" */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * A name from a file. One in a right-to-left script does not reorder what stands beside it.
 * @param {string} text
 */
export const named = (text) => make("bdi", "", text);

/**
 * @param {string} className
 * @param {() => void} action
 * @param {(Node | string)[]} children
 */
export function button(className, action, ...children) {
  const node = make("button", className, ...children);
  node.type = "button";
  node.addEventListener("click", action);
  return node;
}

/** @param {[string, string][]} rows Each has a label and a value. */
export const table = (rows) =>
  make(
    "table",
    "",
    ...rows.map(([label, value]) => make("tr", "", make("th", "", label), make("td", "", named(value)))),
  );

/** @param {Vector} colour */
export const css = (colour) => `rgb(${colour.map((share) => Math.round(255 * share)).join(" ")})`;

/** @param {Vector} colour */
export function swatch(colour) {
  const node = make("span", "swatch");
  node.style.background = css(colour);
  return node;
}

/**
 * A measured figure in three digits.
 * @param {number} value
 */
export function figure(value) {
  const isPlain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
  return isPlain ? String(Number(value.toPrecision(3))) : value.toExponential(2);
}

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
