// What the colours mean: the quantities, their ranges and the legend.

/** @import { Body, Vector } from "./data.js" */
/** @import { Scene } from "./scene.js" */
import { byId, css, field, figure, make, swatch } from "./dom.js";
import { UNKNOWN, isCurve } from "./scene.js";
import { cross, minus, norm, vectorAt } from "./vectors.js";

/** @type {(...codes: number[]) => Vector[]} */
const colours = (...codes) => codes.map((code) => [(code >> 16) / 255, ((code >> 8) & 255) / 255, (code & 255) / 255]);

const RISING = colours(0x33449b, 0x2a7fc1, 0x2db3b0, 0x78cd6c, 0xe5dc4a, 0xf59d35, 0xd8432c);
const SIGNED = colours(0x24509e, 0x4b8fcd, 0xa5cde6, 0xf1f1ea, 0xf8c391, 0xe67c4b, 0xb82a2a);
const OF_PARTS = colours(0xa9bdd4, 0xd9b88f, 0x9cc5a1, 0xd4a5a5, 0xb8a9d1, 0xd6d08e, 0x8fc7cc, 0xc4c4c4);
export const [INK, CHOSEN, NOT_KNOWN, TOO_FAR] = colours(0x1d2530, 0x00a2ff, 0x9a9a9a, 0xff00d0);
export const [COMB, ON_STRIPES] = colours(0x2a7fb0, 0x2fa37c);
/** The colours of findings, of which the gravest comes first. */
export const GRAVITIES = colours(0xe01b24, 0xff8a00, 0x8e44d0);

/** @type {(kind: string) => number} An index into `GRAVITIES`. */
export const gravityOf = (kind) =>
  /omission|face|open|overused|gap/.test(kind) ? 0 : /kink|corner/.test(kind) ? 1 : 2;

/** @type {(body: Body, index: number) => Vector} */
export const colourOf = (body, index) => body.colour ?? OF_PARTS[index % OF_PARTS.length];

/** A range leaves out this share of the area at either end. */
const OUTLIERS = 0.02;
/** Drafts that matter are a few degrees, however the angles of a model are spread. */
const DRAFT_RANGE = 10;

/**
 * @typedef {object} Quantity
 * @property {string} title
 * @property {string} unit It has "mm" where the file's unit belongs.
 * @property {boolean} [isSigned]
 * @property {number} power The colours follow this power of the value, which spreads out gentle curvatures.
 * @property {(values: Vector) => number} [of] It takes the values of a vertex. The shader has the same formulas.
 * @property {string} note
 */

/** @type {Record<string, Quantity | undefined>} */
export const QUANTITIES = {
  distance: {
    title: "Measured distance",
    unit: "mm",
    power: 1,
    of: (values) => values[2],
    note: "To the nearest point of the first file's exact shape.",
  },
  largest: {
    title: "Largest curvature",
    unit: "1/mm",
    power: 0.5,
    of: ([low, high]) => (low < UNKNOWN ? low : Math.max(-low, high)),
    note: "One over the smallest radius.",
  },
  mean: {
    title: "Mean curvature",
    unit: "1/mm",
    isSigned: true,
    power: 0.5,
    of: ([low, high]) => (low + high) / 2,
    note: "Convex is red, and concave blue.",
  },
  gaussian: {
    title: "Gaussian curvature",
    unit: "1/mm²",
    isSigned: true,
    power: 0.25,
    of: ([low, high]) => (low < UNKNOWN ? low : low * high),
    note: "Domes and bowls are red, and saddles blue.",
  },
  draft: { title: "Draft angle", unit: "degrees", isSigned: true, power: 1, note: "Red faces the pull direction." },
};

/** @type {(quantity: Quantity) => Vector[]} */
export const paletteOf = (quantity) => (quantity.isSigned ? SIGNED : RISING);

/** @type {(value: number, power: number) => number} */
export const raised = (value, power) => Math.sign(value) * Math.abs(value) ** power;

/**
 * The mean value of each cell of some bodies, with its placed area or length, by rising value.
 * @param {Scene} scene
 * @param {Scene["shown"]} shown
 * @param {(values: Vector) => number} of
 */
function weighed({ arrays: { positions, values, indices } }, shown, of) {
  const cells = [];
  for (const [body, [start, end]] of shown.flatMap((own) =>
    own.cells.map((range) => /** @type {const} */ ([own.body, range])),
  )) {
    const arity = isCurve(body) ? 2 : 3;
    for (let first = start; first < end; first += arity) {
      const corners = [indices[first], indices[first + 1], indices[first + arity - 1]].slice(0, arity);
      const [a, b, c] = corners.map((index) => vectorAt(positions, index));
      const own = corners.map((index) => of(vectorAt(values, index)));
      const weight = body.copies.length * norm(c ? cross(minus(b, a), minus(c, a)) : minus(b, a));
      if (Math.min(...own) > UNKNOWN) cells.push({ value: own.reduce((sum, value) => sum + value) / arity, weight });
    }
  }
  return cells.sort((a, b) => a.value - b.value);
}

/**
 * The range of a quantity over what is shown, without its outliers.
 * @param {Scene} scene
 * @param {Quantity} quantity
 * @returns {number[]}
 */
export function usualRange(scene, quantity) {
  if (!quantity.of) return [-DRAFT_RANGE, DRAFT_RANGE];
  const [isDistance, tolerance] = [quantity === QUANTITIES.distance, scene.facts.conversion?.tolerance];
  if (isDistance && tolerance) return [0, tolerance];
  const surfaces = scene.shown.filter(({ body }) => !isCurve(body));
  // What is flat or has not moved would often fill the whole range, so it does not count. The floor is rounding.
  const floor = isDistance ? 1e-12 * scene.box.radius : (1e-6 / scene.box.radius) ** (0.5 / quantity.power);
  const all = weighed(scene, surfaces.length > 0 ? surfaces : scene.shown, quantity.of);
  const cells = all.filter(({ value }) => Math.abs(value) > floor);
  const total = cells.reduce((sum, { weight }) => sum + weight, 0);
  const [low, high] = [OUTLIERS, 1 - OUTLIERS].map((share) => {
    let sum = 0;
    return cells.find(({ weight }) => (sum += weight) >= share * total)?.value ?? 1000 * floor;
  });
  const most = Number(Math.max(-low, high).toPrecision(2));
  return [quantity.isSigned ? -most : 0, most];
}

/**
 * @param {Scene} scene
 * @param {Quantity | undefined} quantity
 * @param {number[]} range
 * @param {boolean} showsFindings
 */
export function showLegend({ facts }, quantity, range, showsFindings) {
  /** @type {[Vector, string][]} */
  const keys = [];
  const tolerance = quantity === QUANTITIES.distance && facts.conversion?.tolerance;
  if (tolerance) keys.push([TOO_FAR, "Over the tolerance"]);
  const hasUnpaired = facts.bodies.some(({ elements }) => elements.some(({ unpaired }) => unpaired));
  if (quantity === QUANTITIES.distance && hasUnpaired) keys.push([NOT_KNOWN, "Hatched: not paired"]);
  const found = new Set(showsFindings ? facts.findings.map(({ title }) => gravityOf(title)) : []);
  ["Gap or open edge", "Kink or corner", "Other finding"].forEach((words, gravity) => {
    if (found.has(gravity)) keys.push([GRAVITIES[gravity], words]);
  });
  byId("legend-keys").replaceChildren(...keys.map(([colour, words]) => make("p", "", swatch(colour), words)));
  byId("legend").hidden = !quantity && keys.length === 0;
  for (const id of ["legend-title", "legend-scale", "range", "legend-note"]) byId(id).hidden = !quantity;
  if (!quantity) return;

  const unit = facts.unit ? quantity.unit : quantity.unit.replace("mm", "unit");
  byId("legend-title").replaceChildren(quantity.title, make("p", "faint", unit));
  byId("legend-note").textContent = quantity.note;
  byId("legend-bar").style.background = `linear-gradient(to top, ${paletteOf(quantity).map(css).join(", ")})`;
  const [low, high] = range.map((end) => raised(end, quantity.power));
  const ticks = [0, 1, 2, 3, 4].map((step) => {
    const value = raised(((4 - step) * low + step * high) / 4, 1 / quantity.power);
    const beyond =
      step === 4 && range[1] !== tolerance ? "≥ " : step === 0 && (value > 0 || quantity.isSigned) ? "≤ " : "";
    const radius = quantity === QUANTITIES.largest && value > 0 ? ` R ${figure(1 / value)}` : "";
    return make("span", "", beyond + figure(value), make("span", "faint", radius));
  });
  byId("legend-ticks").replaceChildren(...ticks);
  [field("low"), field("high")].forEach((input, end) => {
    if (input !== document.activeElement) input.value = String(range[end]);
  });
}
