// The data of the page, and where their things are.

/** @import { Arrays, Body, Copy, Edge, Element, Facts, Range, Row, Selection, Vector } from "./data.js" */
import { byId } from "./dom.js";
import { boxAround, minus, moved, norm, turned, vector, vectorAt } from "./vectors.js";

/** A curvature or a distance below this is not known. */
export const UNKNOWN = -5e29;
/** From the middle of a cube to its sides, edges and corners. */
const DIRECTIONS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])));

/** @param {string} id */
function inflate(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

export async function loadScene() {
  const floats = async (/** @type {string} */ id) => new Float32Array(await inflate(id).arrayBuffer());
  const [positions, normals, values] = await Promise.all(["positions", "normals", "values"].map(floats));
  const indices = new Uint32Array(await inflate("indices").arrayBuffer());
  return new Scene(await inflate("facts").json(), { positions, normals, values, indices });
}

/** @type {(body: Body) => boolean} */
export const isCurve = (body) => body.elements[0].kind === "curve";

/**
 * The same indices in fewer ranges, which take fewer calls to draw.
 * @param {Range[]} ranges
 */
export function joined(ranges) {
  /** @type {Range[]} */
  const runs = [];
  for (const [start, end] of ranges.filter((range) => range[0] < range[1])) {
    const last = runs.at(-1);
    if (last?.[1] === start) last[1] = end;
    else runs.push([start, end]);
  }
  return runs;
}

/** @type {(copy: Copy, point: Vector) => Vector} */
export const inModel = (copy, point) => moved(copy.shift, 1, turned(copy.turn, point));

export class Scene {
  /**
   * @param {Facts} facts
   * @param {Arrays} arrays
   */
  constructor(facts, arrays) {
    this.facts = facts;
    this.arrays = arrays;
    /** @type {Set<Element>} */
    this.hidden = new Set();
    /** @type {Map<number | null, {bodies: Body[], edges: Edge[]}>} */
    this.parts = new Map(facts.bodies.map((body) => [body.part, { bodies: [], edges: [] }]));
    facts.bodies.forEach((body) => this.parts.get(body.part)?.bodies.push(body));
    facts.edges.forEach((edge) => this.parts.get(edge.part)?.edges.push(edge));
    /** @type {{body: Body, elements: Element[], cells: Range[], edges: Range[]}[]} What is not hidden. */
    this.shown = [];
    /** @type {Vector[]} Points that outline it. */
    this.outline = [];
    this.box = { ...boxAround([]), radius: 1 };
    this.hide([], false);
  }

  /**
   * @param {Element[]} changed
   * @param {boolean} isHidden
   */
  hide(changed, isHidden) {
    changed.forEach((element) => (isHidden ? this.hidden.add(element) : this.hidden.delete(element)));
    const all = this.facts.bodies.map((body) => {
      const elements = body.elements.filter((element) => !this.hidden.has(element));
      const ranges = [elements, this.edgesAround(body, elements)].map((own) => joined(own.map(({ range }) => range)));
      return { body, elements, cells: ranges[0], edges: ranges[1] };
    });
    this.shown = all.filter(({ cells, edges }) => cells.length + edges.length > 0);
    this.outline = this.shown.flatMap(({ body, cells, edges }) => {
      const points = this.extremes([...cells, ...edges]);
      return body.copies.flatMap((copy) => points.map((point) => inModel(copy, point)));
    });
    const box = boxAround(this.outline);
    this.box = { ...box, radius: norm(box.reach) || 1 };
  }

  /**
   * The vertices of some ranges that lie furthest in each of the `DIRECTIONS`.
   * @param {Range[]} ranges
   */
  extremes(ranges) {
    const { positions, indices } = this.arrays;
    return DIRECTIONS.map(([x, y, z]) => {
      let [most, furthest] = [-Infinity, 0];
      for (const [start, end] of ranges) {
        for (let k = start; k < end; k++) {
          const height =
            x * positions[3 * indices[k]] + y * positions[3 * indices[k] + 1] + z * positions[3 * indices[k] + 2];
          if (height > most) [most, furthest] = [height, indices[k]];
        }
      }
      return vectorAt(positions, furthest);
    });
  }

  /**
   * About `most` points that are spread over a range of indices, in the coordinates of the model.
   * @param {Copy} copy
   * @param {Range} range
   * @param {number} most
   */
  points(copy, [start, end], most) {
    const count = Math.min(end - start, Math.ceil(most));
    const index = (/** @type {number} */ k) => start + Math.round((k * (end - start - 1)) / (count - 1 || 1));
    const { positions, indices } = this.arrays;
    return Array.from({ length: count }, (_, k) => inModel(copy, vectorAt(positions, indices[index(k)])));
  }

  /**
   * The edges around some elements of a body, with what was measured there.
   * @param {Body} body
   * @param {Element[]} elements
   */
  edgesAround(body, elements) {
    const chosen = new Set(elements);
    const edges = (this.parts.get(body.part)?.edges ?? []).map((edge, index) => ({
      ...edge,
      range: body.edges[index],
    }));
    return edges.filter((edge) => edge.faces.some((face) => chosen.has(body.elements[face])));
  }

  /**
   * The place of a finding in each body of its part.
   * @param {Row} row
   * @returns {Selection[]}
   */
  placesOf({ place }) {
    if (!place) return [];
    return (this.parts.get(place.part)?.bodies ?? []).map((body) => ({
      body,
      copy: body.copies[0],
      elements: place.faces.map((face) => body.elements[face]),
      edge: place.edge === null ? undefined : body.edges[place.edge],
      at: place.at ? minus(turned(body.stretch, place.at), body.origin) : undefined,
    }));
  }

  /**
   * What a row of a list is about, if that is drawn.
   * @param {Row} row
   * @returns {Selection | undefined}
   */
  locate(row) {
    if (row.place) return this.placesOf(row)[0];
    // The copies of a spline in a drawing are numbered after an @.
    const names = new Set([row.name, ...(row.elements ?? [])]);
    const isNamed = (/** @type {{name: string}} */ { name }) => names.has(name) || names.has(name.replace(/@\d+$/, ""));
    const meant = (/** @type {Body} */ own) =>
      own.part === null && isNamed(own) ? own.elements : own.elements.filter(isNamed);
    const { bodies } = this.facts;
    const body = row.element ? bodies[row.element[0]] : bodies.find((own) => meant(own).length > 0);
    if (!body) return undefined;
    const elements = row.element ? [body.elements[row.element[1]]] : meant(body);
    return { body, copy: body.copies[0], elements, at: furthestOf(elements)?.at };
  }

  /**
   * The normal of the vertex of a selection that is nearest to its point, in the coordinates of the model.
   * @param {Selection} selection
   */
  normalOf({ copy, elements, at }) {
    const { positions, normals, indices } = this.arrays;
    let [least, normal] = [Infinity, vector(() => 0)];
    for (const index of elements.flatMap(({ range }) => [...indices.subarray(...range)])) {
      const apart = at ? norm(minus(vectorAt(positions, index), at)) : 0;
      if (apart < least) [least, normal] = [apart, vectorAt(normals, index)];
    }
    return turned(copy.turn, normal);
  }
}

/**
 * The sample of some elements that is furthest from the other file.
 * @param {Element[]} elements
 */
const furthestOf = (elements) =>
  elements
    .flatMap(({ furthest }) => furthest ?? [])
    .sort((a, b) => b.distance - a.distance)
    .at(0);
