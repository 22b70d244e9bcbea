// What is drawn beside the shapes: the curvature combs of curves, and the marks of findings.

/** @import { Arrays, Body, Element, Range, Vector } from "./data.js" */
/** @import { Scene } from "./scene.js" */
import { GRAVITIES, gravityOf } from "./colouring.js";
import { UNKNOWN, isCurve } from "./scene.js";
import { minus, moved, norm, scaled, vectorAt } from "./vectors.js";

/** The long teeth of a comb are this share of the size of its curve, and neighbours are the other share apart. */
const TOOTH_LENGTH = 0.08;
const TOOTH_SPACING = 1 / 56;
/** This share of a curve has shorter teeth than that. A tooth is cut off at the other multiple, as at a cusp. */
const USUAL_TEETH = 0.9;
const LONGEST_TOOTH = 3;
/** A curve whose radius is more than this multiple of its size gets shorter teeth, or rounding would fill its comb. */
const NEARLY_STRAIGHT = 100;

/** @typedef {{point: Vector, offset: Vector, values: Vector}} Vertex The shader adds a multiple of the offset. */
/** @typedef {{elements: Element[], isLine: boolean, range: Range}} Mark */

export class Extras {
  /** @param {Scene} scene */
  constructor(scene) {
    /** @type {Record<"positions" | "normals" | "values", number[]>} */
    this.numbers = { positions: [], normals: [], values: [] };
    /** @type {Map<Body, Range>} */
    this.combs = new Map(scene.facts.bodies.filter(isCurve).map((body) => [body, this.add(comb(scene.arrays, body))]));
    /** @type {Map<Body, Mark[]>[]} For each gravity. */
    this.marks = GRAVITIES.map((_, gravity) => this.addMarks(scene, gravity));
  }

  /**
   * Marks the edge of each finding of one gravity, or else its place with a dot.
   * @param {Scene} scene
   * @param {number} gravity
   */
  addMarks(scene, gravity) {
    const { positions, indices } = scene.arrays;
    /** @type {Map<Body, Mark[]>} */
    const marks = new Map(scene.facts.bodies.map((body) => [body, []]));
    for (const { title, rows } of scene.facts.findings.filter((group) => gravityOf(group.title) === gravity)) {
      for (const { body, elements, edge, at } of rows.flatMap((row) => scene.placesOf(row))) {
        // A tiny edge could not be seen, and a vertex is no edge.
        const line = edge && !/tiny|vertex/.test(title) ? [...indices.subarray(...edge)] : [];
        const points = line.length === 0 && at ? [at] : line.map((index) => vectorAt(positions, index));
        const range = this.add(points.map((point) => ({ point, offset: [0, 0, 0], values: [0, 0, 0] })));
        marks.get(body)?.push({ elements, isLine: line.length > 0, range });
      }
    }
    return marks;
  }

  /** @type {(vertices: Vertex[]) => Range} */
  add(vertices) {
    const { positions, normals, values } = this.numbers;
    for (const vertex of vertices) {
      positions.push(...vertex.point);
      normals.push(...vertex.offset);
      values.push(...vertex.values);
    }
    return [positions.length / 3 - vertices.length, positions.length / 3];
  }

  /** @returns {Arrays} */
  arrays() {
    const [positions, normals, values] = Object.values(this.numbers).map((numbers) => new Float32Array(numbers));
    return { positions, normals, values, indices: new Uint32Array(positions.length / 3).map((_, index) => index) };
  }
}

/**
 * The ends of the segments of a comb: its outline, and teeth at even distances.
 * They point away from the centre of curvature.
 * @param {Arrays} arrays
 * @param {Body} body
 */
function comb({ positions, normals, values, indices }, body) {
  const [own, size] = [body.elements.flatMap(({ range }) => [...indices.subarray(...range)]), 2 * norm(body.reach)];
  const segments = own.flatMap((from, k) => {
    const ends = [from, own[k + 1]];
    if (k % 2 === 1 || ends.some((end) => values[3 * end] < UNKNOWN)) return [];
    const length = norm(minus(vectorAt(positions, ends[1]), vectorAt(positions, from)));
    return [{ ends, length, curvature: Math.min(...ends.map((end) => values[3 * end])) }];
  });
  const total = segments.reduce((sum, { length }) => sum + length, 0);
  let [shorter, along] = [0, 0];
  const rising = [...segments].sort((a, b) => a.curvature - b.curvature);
  const usual = rising.find(({ length }) => (shorter += length) >= USUAL_TEETH * total);
  const full = Math.max(usual?.curvature ?? 0, 1 / (NEARLY_STRAIGHT * size));
  /** @type {(index: number) => Vertex} */
  const tip = (index) => {
    const length = TOOTH_LENGTH * size * Math.min(values[3 * index] / full, LONGEST_TOOTH);
    const offset = scaled(-length, vectorAt(normals, index));
    return { point: vectorAt(positions, index), offset, values: vectorAt(values, index) };
  };
  // A long, winding curve gets no more than some hundreds of teeth.
  const spacing = Math.max(TOOTH_SPACING * size, total / 600);
  return segments.flatMap(({ ends }) => {
    const [a, b] = ends.map(tip);
    // The distances are taken part of the way up the teeth, so that a tight bend gets a fan of them.
    const length = norm(minus(moved(b.point, 0.3, b.offset), moved(a.point, 0.3, a.offset)));
    const vertices = [a, b];
    for (; along < length; along += spacing) {
      const mixed = (/** @type {keyof Vertex} */ key) => moved(a[key], along / length, minus(b[key], a[key]));
      const tooth = { point: mixed("point"), offset: mixed("offset"), values: mixed("values") };
      vertices.push({ ...tooth, offset: [0, 0, 0] }, tooth);
    }
    along -= length;
    return vertices;
  });
}
