// Finding the walls of a room around a model, such as a wind tunnel, which would be all that one sees.

/** @import { Element, Vector } from "./data.js" */
/** @import { Scene } from "./scene.js" */
import { pick } from "./picking.js";
import { inModel, isCurve } from "./scene.js";
import { boxAround, norm, scaled, unit } from "./vectors.js";

/** A wall is at least this many times as large as all that is curved. */
const LARGER = 1.5;

/**
 * The large flat faces, if they hide all that is curved from an eye in some direction and from the opposite one.
 * @param {Scene} scene
 * @param {Vector} towards
 * @returns {Element[]}
 */
export function wallsOf(scene, towards) {
  if (scene.shown.length !== 1 || isCurve(scene.shown[0].body)) return [];
  const [{ body, elements }] = scene.shown;
  const drawn = elements.filter(({ range }) => range[0] < range[1]);
  const curved = drawn.filter(({ isFlat }) => !isFlat);
  if (curved.length === 0) return [];
  const boxOf = (/** @type {Element[]} */ own) => boxAround(scene.extremes(own.map(({ range }) => range)));
  const core = boxOf(curved);
  const walls = drawn.filter((element) => element.isFlat && norm(boxOf([element]).reach) > LARGER * norm(core.reach));
  const middle = inModel(body.copies[0], core.middle);
  const hits = [1, -1].map((sign) => pick(scene, middle, scaled(sign, unit(towards)), 0));
  const areWalls = hits.every((hit) => hit && hit.height > 0 && walls.includes(hit.selection.elements[0]));
  // A plain block with a small hole is the model itself.
  return areWalls && curved.length > 4 * walls.length ? walls : [];
}
