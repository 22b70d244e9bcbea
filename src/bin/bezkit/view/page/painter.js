// Drawing the scene with WebGL 2.

/** @import { Camera } from "./camera.js" */
/** @import { Arrays, Body, Copy, Range, Selection, Vector } from "./data.js" */
/** @import { Scene } from "./scene.js" */
import {
  CHOSEN,
  COMB,
  GRAVITIES,
  INK,
  NOT_KNOWN,
  ON_STRIPES,
  QUANTITIES,
  TOO_FAR,
  colourOf,
  paletteOf,
  raised,
} from "./colouring.js";
import { Extras } from "./extras.js";
import { isCurve, joined } from "./scene.js";
import { FRAGMENT_SHADER, SHOWS, VERTEX_SHADER } from "./shaders.js";
import { minus, norm } from "./vectors.js";

/**
 * @typedef {object} Look What the controls ask for.
 * @property {string} mode
 * @property {number[]} range
 * @property {Vector} direction That of the pull, of the lights, or across the stripes.
 * @property {number} stripes
 * @property {number} combs
 * @property {boolean} showsEdges
 * @property {boolean} showsFindings
 */

/** WebGL has only thin lines, so a wide one is drawn several times, moved by these shares of its width. */
const STROKES = [
  [0, 0],
  [-0.33, -0.33],
  [0.33, -0.33],
  [-0.33, 0.33],
  [0.33, 0.33],
];

export class Painter {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Scene} scene
   * @param {Camera} camera
   */
  constructor(gl, scene, camera) {
    this.gl = gl;
    this.scene = scene;
    this.camera = camera;
    this.program = gl.createProgram();
    for (const [kind, source] of /** @type {const} */ ([
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS))
      throw new Error(gl.getProgramInfoLog(this.program) ?? "");
    gl.useProgram(this.program);
    /** @type {Record<string, WebGLUniformLocation | null>} */
    this.uniforms = {};
    this.extras = new Extras(scene);
    this.shapes = this.upload(scene.arrays, [vertexColours(scene)]);
    this.additions = this.upload(this.extras.arrays(), []);
  }

  /**
   * @param {Arrays} arrays
   * @param {Float32Array[]} more
   */
  upload({ positions, normals, values, indices }, more) {
    const { gl } = this;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    [positions, normals, values, ...more].forEach((numbers, location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, numbers, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    return array;
  }

  /** @param {string} name */
  uniform(name) {
    return (this.uniforms[name] ??= this.gl.getUniformLocation(this.program, name));
  }

  /**
   * @param {Look} look
   * @param {Selection | undefined} selection
   */
  paint(look, selection) {
    const { gl, extras } = this;
    const { shown, hidden } = this.scene;
    const [curves, surfaces] = [true, false].map((wanted) => shown.filter(({ body }) => isCurve(body) === wanted));
    this.begin(look);
    this.pen(this.shapes, look.mode, INK);
    surfaces.forEach(({ body, cells }) => this.draw(gl.TRIANGLES, body.copies, cells));
    // In the other modes a tint would change what the colours say.
    if (selection && !isCurve(selection.body) && look.mode === "part") {
      this.pen(this.shapes, "flat", CHOSEN, 0.25);
      this.draw(
        gl.TRIANGLES,
        [selection.copy],
        selection.elements.map(({ range }) => range),
      );
    }

    gl.uniform1i(this.uniform("isLine"), 1);
    const isStriped = look.mode === "zebra" || look.mode === "reflection";
    this.pen(this.shapes, "flat", isStriped ? ON_STRIPES : INK, isStriped ? 0.2 : 0.35);
    if (look.showsEdges) surfaces.forEach(({ body, edges }) => this.draw(gl.LINES, body.copies, edges, 1.1));
    this.pen(this.additions, look.mode === "largest" ? look.mode : "flat", COMB, 0.7);
    gl.uniform1f(this.uniform("comb"), look.combs);
    if (look.combs > 0)
      curves.forEach(({ body }) => this.draw(gl.LINES, body.copies, [extras.combs.get(body) ?? [0, 0]], 1));
    gl.uniform1f(this.uniform("comb"), 0);
    const isGraded = look.mode === "largest" || look.mode === "distance";
    this.pen(this.shapes, isGraded ? look.mode : "flat", INK);
    curves.forEach(({ body, cells }) => this.draw(gl.LINES, body.copies, cells, isGraded ? 2 : 1.2));

    // The gravest findings come last, so that they lie on top.
    for (const gravity of look.showsFindings ? [2, 1, 0] : []) {
      for (const isLine of [true, false]) {
        this.pen(this.additions, isLine ? "flat" : "dots", GRAVITIES[gravity]);
        for (const { body } of surfaces) {
          const marks = extras.marks[gravity].get(body)?.filter((mark) => mark.isLine === isLine) ?? [];
          const ranges = marks
            .filter(({ elements }) => elements.some((own) => !hidden.has(own)))
            .map(({ range }) => range);
          this.draw(isLine ? gl.LINES : gl.POINTS, body.copies, joined(ranges), isLine ? 1.8 : 4);
        }
      }
    }
    if (selection) this.outline(selection);
  }

  /**
   * Draws the edge or the edges of a selection, also where they are hidden.
   * @param {Selection} selection
   */
  outline({ body, copy, elements, edge }) {
    const around = (isCurve(body) ? elements : this.scene.edgesAround(body, elements)).map(({ range }) => range);
    for (const isOnTop of [true, false]) {
      this.gl.depthFunc(isOnTop ? this.gl.ALWAYS : this.gl.LEQUAL);
      this.pen(this.shapes, "flat", CHOSEN, isOnTop ? 0.1 : 1);
      this.draw(this.gl.LINES, [copy], edge ? [edge] : around, 2);
    }
  }

  /**
   * Clears the picture, and sets what holds for all of it.
   * @param {Look} look
   */
  begin({ mode, range, direction, stripes }) {
    const { gl, camera } = this;
    const { middle, radius } = this.scene.box;
    const { clientWidth: width, clientHeight: height } = camera.stage;
    const [across, down] = [width, height].map((size) => Math.max(1, Math.round(size * devicePixelRatio)));
    if (gl.canvas.width !== across || gl.canvas.height !== down) [gl.canvas.width, gl.canvas.height] = [across, down];
    gl.viewport(0, 0, across, down);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    [gl.DEPTH_TEST, gl.BLEND, gl.POLYGON_OFFSET_FILL].forEach((ability) => gl.enable(ability));
    gl.depthFunc(gl.LEQUAL);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.polygonOffset(1, 2);

    // Combs reach beyond the box, and lines are lifted by some pixels.
    const depth = 4 * radius + norm(minus(middle, camera.target)) + 20 * camera.pixel;
    gl.uniform3f(this.uniform("scale"), 2 / (width * camera.pixel), 2 / (height * camera.pixel), -1 / depth);
    gl.uniformMatrix3fv(this.uniform("axes"), false, camera.axes);
    gl.uniform1i(this.uniform("isLine"), 0);
    const tolerance = this.scene.facts.conversion?.tolerance ?? 0;
    const numbers = { radius, stripes, tolerance, dotSize: 5 * devicePixelRatio };
    Object.entries(numbers).forEach(([name, number]) => gl.uniform1f(this.uniform(name), number));
    const quantity = QUANTITIES[mode];
    const vectors = {
      direction,
      middle: minus(middle, camera.target),
      notKnown: NOT_KNOWN,
      tooFar: TOO_FAR,
      ...(quantity && {
        palette: paletteOf(quantity).flat(),
        range: [...range.map((end) => raised(end, quantity.power)), quantity.power],
      }),
    };
    Object.entries(vectors).forEach(([name, own]) => gl.uniform3fv(this.uniform(name), own));
  }

  /** @type {(array: WebGLVertexArrayObject, shows: string, colour: Vector, opacity?: number) => void} */
  pen(array, shows, colour, opacity = 1) {
    this.gl.bindVertexArray(array);
    this.gl.uniform1i(this.uniform("shows"), SHOWS.indexOf(shows));
    this.gl.uniform4f(this.uniform("paint"), ...colour, opacity);
  }

  /**
   * @param {number} primitive
   * @param {Copy[]} copies
   * @param {Range[]} ranges
   * @param {number} width That of a line in pixels. It is lifted off its faces by as much.
   */
  draw(primitive, copies, ranges, width = 0) {
    const { gl, camera } = this;
    const strokes = primitive === gl.LINES && width > 1 ? STROKES : STROKES.slice(0, 1);
    for (const { turn, shift } of ranges.length > 0 ? copies : []) {
      gl.uniformMatrix3fv(this.uniform("turn"), false, turn);
      gl.uniform3fv(this.uniform("shift"), minus(shift, camera.target));
      for (const [x, y] of strokes) {
        const pixels = [x * width - camera.covered / 2, y * width, 2 * width];
        gl.uniform3fv(
          this.uniform("nudge"),
          pixels.map((own) => own * camera.pixel),
        );
        for (const [start, end] of ranges) gl.drawElements(primitive, end - start, gl.UNSIGNED_INT, 4 * start);
      }
    }
  }
}

/**
 * The colour that each vertex has from its face or its part.
 * @param {Scene} scene
 */
function vertexColours({ facts, arrays }) {
  const numbers = new Float32Array(arrays.positions.length);
  facts.bodies.forEach((/** @type {Body} */ body, index) => {
    for (const { colour, range } of body.elements) {
      // Black would hide the form, and pure colours the findings.
      const own = (colour ?? colourOf(body, index)).map((share) => 0.25 + 0.65 * share);
      arrays.indices.subarray(...range).forEach((vertex) => numbers.set(own, 3 * vertex));
    }
  });
  return numbers;
}
