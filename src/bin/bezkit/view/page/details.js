// The card with the figures of what the user has chosen.

/** @import { Element, Row, Selection, Vector } from "./data.js" */
/** @import { Hit } from "./picking.js" */
/** @import { Scene } from "./scene.js" */
import { button, byId, capitalised, figure, make, named, table } from "./dom.js";
import { inModel, isCurve } from "./scene.js";
import { dot, norm, turned, unit } from "./vectors.js";

/** A radius counts as none if it is more than this multiple of the size of its part. */
const FLAT = 1e7;

/** @typedef {[string, string | false | null | undefined][]} Figures Those without a value are left out. */

/** @param {Figures} figures */
const figureTable = (figures) => table(figures.flatMap(([label, value]) => (value ? [[label, value]] : [])));

/**
 * @param {Scene} scene
 * @param {{selection?: Selection, row?: Row, hit?: Hit}} chosen
 * @param {Vector} pull
 * @param {{close: () => void, hide: () => void}} actions
 */
export function showDetails(scene, { selection, row, hit }, pull, { close, hide }) {
  const card = byId("details");
  card.hidden = !selection && !row;
  card.replaceChildren(Object.assign(button("close", close, "×"), { ariaLabel: "Close" }));
  if (row) card.append(make("h2", "", named(row.name)), make("p", "", named(capitalised(row.text))));
  if (!selection) return;
  const { copy, elements, at } = selection;
  const place =
    at &&
    inModel(copy, at)
      .map((coordinate) => Number(coordinate.toFixed(digits(selection))))
      .join(", ");
  if (elements.length === 1) {
    const [{ name, label, fault, unpaired }] = elements;
    if (label || name !== row?.name) card.append(make("h2", "", named(label || name)));
    const causes = [fault && `Not drawn: ${fault}`, unpaired && `Not paired: ${unpaired}`];
    card.append(...causes.flatMap((cause) => (cause ? make("p", "failed", named(cause)) : [])));
    card.append(figureTable(identityOf(scene, selection, elements[0])));
    const measured = figureTable(measuresOf(scene, selection, elements[0]));
    if (measured.hasChildNodes()) card.append(make("h2", "", "Measured all over"), measured);
  } else {
    const names =
      elements
        .slice(0, 12)
        .map(({ name }) => name)
        .join(", ") + (elements.length > 12 ? ", …" : "");
    card.append(
      figureTable(
        selection.body.part === null
          ? [["Pieces", names]]
          : [
              ["Part", selection.body.name],
              ["Faces", names],
            ],
      ),
    );
  }
  if (hit) card.append(make("h2", "", "Measured at this point"), figureTable(ofHit(scene, hit, pull)));
  card.append(figureTable([["Place", place]]), button("", hide, "Hide"));
}

/** @type {(selection: Selection) => number} The decimals that tell places of a body apart. */
const digits = ({ body }) => Math.min(Math.max(Math.ceil(4 - Math.log10(norm(body.reach))), 0), 12);

/** @type {(scene: Scene, selection: Selection, curvature: number) => string | false} */
const radiusOf = ({ facts }, { body }, curvature) =>
  curvature * norm(body.reach) * FLAT > 1 && figure(1 / curvature) + facts.unit;

/** @type {(scene: Scene, selection: Selection, element: Element) => Figures} */
function identityOf({ facts }, { body, copy }, { name, kind, degrees, bound }) {
  return [
    [body.part === null ? "Item" : "Entity", name],
    ["Part", body.part !== null && body.name],
    ["Instance", copy.name !== body.name && copy.name],
    ["Kind", kind],
    ["Degree", degrees.length > 0 && degrees.join(" × ")],
    ["Error of the picture, proved", bound && bound + facts.unit],
  ];
}

/** @type {(scene: Scene, selection: Selection, element: Element) => Figures} */
function measuresOf(scene, selection, { curvatures, furthest, bound }) {
  const [low, high] = curvatures ?? [0, 0];
  const edges = scene.edgesAround(selection.body, selection.elements);
  const gap = edges.reduce((most, edge) => Math.max(most, edge.gap), 0);
  return [
    [`Smallest ${isCurve(selection.body) ? "" : "convex "}radius`, radiusOf(scene, selection, high)],
    ["Smallest concave radius", radiusOf(scene, selection, -low)],
    ["Largest gap of an edge", edges.length > 0 && bound && figure(gap) + scene.facts.unit],
    ["Largest distance", furthest && figure(furthest.distance) + scene.facts.unit],
  ];
}

/** @type {(scene: Scene, hit: Hit, pull: Vector) => Figures} */
function ofHit(scene, { selection, normal, values: [low, high, distance] }, pull) {
  const radii = (isCurve(selection.body) ? [high] : [high, low]).map((curvature) => {
    const radius = radiusOf(scene, selection, Math.abs(curvature));
    return radius ? (curvature < 0 ? "−" : "") + radius : "∞";
  });
  const sine = Math.min(Math.max(dot(unit(turned(selection.copy.turn, normal)), pull), -1), 1);
  return [
    [radii.length > 1 ? "Principal radii" : "Radius", !Number.isNaN(low) && radii.join(", ")],
    ["Draft angle", !isCurve(selection.body) && `${((180 / Math.PI) * Math.asin(sine)).toFixed(1)}°`],
    ["Distance", !Number.isNaN(distance) && figure(distance) + scene.facts.unit],
  ];
}
