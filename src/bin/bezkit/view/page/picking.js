// Finding what lies on a line of sight.

/** @import { Arrays, Selection, Vector } from "./data.js" */
/** @import { Scene } from "./scene.js" */
import { UNKNOWN, isCurve } from "./scene.js";
import { cross, dot, minus, moved, norm, unturned, vector, vectorAt } from "./vectors.js";

/**
 * @typedef {object} Hit
 * @property {Selection} selection
 * @property {number} height How far it lies towards the eye.
 * @property {Vector} normal
 * @property {Vector} values
 */

/**
 * The place nearest to the eye on the line through a point.
 * @param {Scene} scene
 * @param {Vector} through
 * @param {Vector} towards The unit vector to the eye.
 * @param {number} reach A curve counts as hit within this distance, and as that much nearer.
 * @returns {Hit | undefined}
 */
export function pick(scene, through, towards, reach) {
  const { arrays } = scene;
  /** @type {Hit | undefined} */
  let best;
  for (const { body, elements } of scene.shown) {
    const arity = isCurve(body) ? 2 : 3;
    for (const copy of body.copies) {
      const [start, way] = [minus(through, copy.shift), towards].map((own) => unturned(copy.turn, own));
      if (norm(cross(start, way)) > norm(body.reach) + reach) continue;
      const corner = (/** @type {number} */ index) => minus(vectorAt(arrays.positions, arrays.indices[index]), start);
      for (const element of elements) {
        for (let first = element.range[0]; first < element.range[1]; first += arity) {
          const [a, b] = [corner(first), corner(first + 1)];
          const shares = arity === 2 ? onSegment(a, b, way, reach) : onTriangle(a, b, corner(first + 2), way);
          if (!shares) continue;
          const [at, normal, values] = interpolated(arrays, first, shares);
          const height = dot(minus(at, start), way) + (arity === 2 ? reach : 0);
          if (!best || height > best.height)
            best = { selection: { body, copy, elements: [element], at }, height, normal, values };
        }
      }
    }
  }
  return best;
}

/**
 * The shares of the corners at the place where a line through 0 meets a triangle.
 * @type {(a: Vector, b: Vector, c: Vector, way: Vector) => number[] | undefined}
 */
function onTriangle(a, b, c, way) {
  const areas = [dot(cross(b, c), way), dot(cross(c, a), way), dot(cross(a, b), way)];
  const sum = areas[0] + areas[1] + areas[2];
  return sum !== 0 && areas.every((area) => area / sum >= 0) ? areas.map((area) => area / sum) : undefined;
}

/**
 * The same for a segment that passes within reach of the line.
 * @type {(a: Vector, b: Vector, way: Vector, reach: number) => number[] | undefined}
 */
function onSegment(a, b, way, reach) {
  const [from, step] = [cross(a, way), cross(minus(b, a), way)];
  const share = Math.min(Math.max(-dot(from, step) / dot(step, step) || 0, 0), 1);
  return norm(moved(from, share, step)) <= reach ? [1 - share, share] : undefined;
}

/**
 * The position, the normal and the values within a cell. A value that a corner lacks is not a number.
 * @type {(arrays: Arrays, first: number, shares: number[]) => Vector[]}
 */
function interpolated({ positions, normals, values, indices }, first, shares) {
  return [positions, normals, values].map((numbers) => {
    const known = (/** @type {number} */ k) =>
      vectorAt(numbers, indices[first + k]).map((own) => (own < UNKNOWN ? NaN : own));
    return shares.reduce(
      (sum, share, k) => moved(sum, share, /** @type {Vector} */ (known(k))),
      vector(() => 0),
    );
  });
}
