// Joining the controls, the lists and the picture.

/** @import { Element, Row, Selection, Vector } from "./data.js" */
/** @import { Look } from "./painter.js" */
/** @import { Hit } from "./picking.js" */
/** @import { Scene } from "./scene.js" */
import { Camera, steer } from "./camera.js";
import { QUANTITIES, showLegend, usualRange } from "./colouring.js";
import { showDetails } from "./details.js";
import { button, byId, field } from "./dom.js";
import { showLists } from "./lists.js";
import { drawOverlay } from "./overlay.js";
import { Painter } from "./painter.js";
import { pick } from "./picking.js";
import { inModel, isCurve, loadScene } from "./scene.js";
import { dot, minus, moved, norm, scaled, unit, vector, vectorAt } from "./vectors.js";
import { wallsOf } from "./walls.js";

/** @type {Record<string, Vector>} The directions to the eye. */
const VIEWS = { Iso: [1, -1.2, 0.8], Front: [0, -1, 0], Side: [1, 0, 0], Top: [0, 0, 1] };
/** The pixels within which a click hits a curve. */
const NEAR = 5;

class Viewer {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.camera = new Camera(byId("stage"));
    /** @type {Painter | undefined} */
    this.painter = undefined;
    /** @type {{selection?: Selection, row?: Row, hit?: Hit}} */
    this.chosen = {};
    /** @type {Record<"usual" | "given", Record<string, number[] | undefined>>} The range of each mode. */
    this.ranges = { usual: {}, given: {} };
    this.frame = 0;
  }

  /** @returns {Look} */
  look() {
    const mode = field("mode").value;
    const quantity = QUANTITIES[mode];
    const range = quantity
      ? (this.ranges.given[mode] ?? (this.ranges.usual[mode] ??= usualRange(this.scene, quantity)))
      : [];
    const across = vectorAt(this.camera.axes, field("upright").checked ? 0 : 1);
    const lights = vector((axis) => Number("XYZ"[axis] === field("lights").value));
    return {
      mode,
      range,
      direction: mode === "zebra" ? across : mode === "reflection" ? lights : pullDirection(),
      stripes: field("stripes").valueAsNumber,
      combs: field("combs").valueAsNumber,
      showsEdges: field("show-edges").checked,
      showsFindings: field("show-findings").checked,
    };
  }

  /** Draws the picture before the next frame. The stage says that it is busy until then. */
  redraw() {
    byId("stage").ariaBusy = "true";
    this.frame ||= requestAnimationFrame(() => {
      const { selection } = this.chosen;
      const ring = selection?.at && inModel(selection.copy, selection.at);
      this.frame = 0;
      this.painter?.paint(this.look(), selection);
      if (this.painter)
        drawOverlay(/** @type {HTMLCanvasElement} */ (byId("overlay")), this.camera, this.scene.facts.unit, ring);
      byId("stage").ariaBusy = "false";
    });
  }

  /** Brings everything up to date with the controls. */
  update() {
    const { mode, range, showsFindings } = this.look();
    for (const control of document.querySelectorAll("[data-modes]")) {
      control.toggleAttribute("hidden", !control.getAttribute("data-modes")?.includes(mode));
    }
    if (this.painter) showLegend(this.scene, QUANTITIES[mode], range, showsFindings);
    const hide = () => this.hide(this.chosen.selection?.elements ?? [], true);
    showDetails(this.scene, this.chosen, pullDirection(), { close: () => this.choose({}), hide });
    this.redraw();
  }

  fit() {
    const { stage } = this.camera;
    this.camera.covered = stage.clientWidth > 700 ? 170 : 0;
    this.camera.fit(this.scene.outline, this.scene.shown.some(({ body }) => isCurve(body)) ? 0.7 : 0.84);
    this.redraw();
  }

  /** @param {Viewer["chosen"]} chosen */
  choose(chosen) {
    document.querySelector(".row[aria-current]")?.removeAttribute("aria-current");
    this.chosen = chosen;
    this.update();
  }

  /**
   * Shows the place that a row is about, from a side on which nothing hides it if there is one.
   * @param {Row} row
   */
  goTo(row) {
    const { scene, camera } = this;
    const selection = scene.locate(row);
    this.choose({ row, selection });
    if (!selection) return;
    if (selection.elements.every((element) => scene.hidden.has(element))) this.hide(selection.elements, false);
    const { body, copy, elements, edge, at } = selection;
    const around = scene.edgesAround(body, elements).map(({ range }) => range);
    const ranges = edge ? [edge] : [...elements.map(({ range }) => range), ...around];
    const points = ranges.flatMap((range) => scene.points(copy, range, 200));
    const place = at ? inModel(copy, at) : points.at(0);
    if (!place) return;
    const [normal, size] = [scene.normalOf(selection), Math.min(norm(body.reach), scene.box.radius)];
    const sides = [1, -1].map((sign) => unit(moved(scaled(0.4, camera.towards), sign, normal)));
    const isFree = (/** @type {Vector} */ towards) =>
      Math.abs(dot(towards, normal)) > 0.4 && (pick(scene, place, towards, 0)?.height ?? 0) < 0.01 * size;
    if (!isCurve(body) && !isFree(camera.towards)) camera.lookFrom(sides.find(isFree) ?? sides[0]);
    // With their mirror images, the points have the place in their middle. A tiny edge keeps some of its surroundings.
    camera.fit(at ? points.flatMap((point) => [point, moved(place, 1, minus(place, point))]) : points, 0.7);
    if (at) camera.target = place;
    camera.pixel = Math.max(camera.pixel, (0.6 * size) / camera.stage.clientHeight);
  }

  /** @type {(elements: Element[], isHidden: boolean) => void} */
  hide(elements, isHidden) {
    const { hidden, parts } = this.scene;
    this.scene.hide(elements, isHidden);
    this.ranges.usual = {};
    document.dispatchEvent(new Event("shown"));
    byId("hidden").hidden = hidden.size === 0;
    byId("hidden-count").textContent =
      `${hidden.size} ${parts.has(null) ? "item" : "face"}${hidden.size > 1 ? "s" : ""} hidden`;
    if (this.chosen.selection?.elements.every((element) => hidden.has(element))) this.choose({});
    else this.update();
  }

  /** @type {(x: number, y: number) => Hit | undefined} */
  hitAt(x, y) {
    return pick(this.scene, this.camera.unproject(x, y), this.camera.towards, NEAR * this.camera.pixel);
  }
}

/** @returns {Vector} It is upwards as long as the fields give none. */
function pullDirection() {
  const given = vector((axis) => field(`pull-${"xyz"[axis]}`).valueAsNumber || 0);
  field("pull-z").ariaInvalid = String(norm(given) === 0);
  return norm(given) > 0 ? unit(given) : [0, 0, 1];
}

/**
 * Offers what suits the scene, and starts with the view that shows most of it.
 * @param {Viewer} viewer
 */
function adaptControls({ scene, camera }) {
  const { bodies, conversion, edges, findings } = scene.facts;
  const forCurves = ["part", "distance", "largest"];
  for (const option of [...byId("mode").querySelectorAll("option")]) {
    const isIdle =
      option.value === "distance" ? !conversion : bodies.every(isCurve) && !forCurves.includes(option.value);
    if (isIdle) option.remove();
  }
  field("mode").value = conversion ? "distance" : "part";
  // On a conversion, findings would be mistaken for large distances.
  field("show-findings").checked = !conversion;
  byId("edges-control").hidden = edges.length === 0;
  byId("findings-control").hidden = !findings.some(({ rows }) => rows.some(({ place }) => place));
  byId("combs-control").hidden = !bodies.some(isCurve);
  const { reach, radius } = scene.box;
  field("lights").value = "XYZ"[reach.indexOf(Math.max(...reach))];
  const flat = reach.map((own) => own <= 1e-6 * radius).lastIndexOf(true);
  camera.lookFrom([VIEWS.Side, VIEWS.Front, VIEWS.Top][flat] ?? VIEWS.Iso);
}

/** @param {Viewer} viewer */
function connectControls(viewer) {
  const { camera, ranges } = viewer;
  document.addEventListener("submit", (event) => event.preventDefault());
  byId("controls").addEventListener("input", () => viewer.update());
  byId("pull-from-view").addEventListener("click", () => {
    camera.towards.forEach((share, axis) => (field(`pull-${"xyz"[axis]}`).value = String(Number(share.toFixed(3)))));
    viewer.update();
  });
  const setRange = (/** @type {number[] | undefined} */ range) => {
    const isValid = !range || range[0] < range[1];
    field("low").ariaInvalid = field("high").ariaInvalid = String(!isValid);
    if (!isValid) return;
    ranges.given[field("mode").value] = range;
    viewer.update();
  };
  byId("range").addEventListener("input", () => setRange([field("low").valueAsNumber, field("high").valueAsNumber]));
  byId("reset").addEventListener("click", () => setRange(undefined));
  byId("show-all").addEventListener("click", () => {
    viewer.hide([...viewer.scene.hidden], false);
    viewer.fit();
  });
  const turnTo = (/** @type {Vector} */ towards) => () => {
    camera.lookFrom(towards);
    viewer.fit();
  };
  byId("views").append(...Object.entries(VIEWS).map(([name, towards]) => button("", turnTo(towards), name)));
  byId("views").append(button("", () => viewer.fit(), "Fit"));
  new ResizeObserver(() => viewer.redraw()).observe(camera.stage);
  steer(byId("model"), camera, {
    redraw: () => viewer.redraw(),
    // Close up, the model turns about the surface in the middle of the picture, which otherwise would swing away.
    grab: () => {
      const isClose = camera.pixel * camera.stage.clientHeight < viewer.scene.box.radius;
      const hit = isClose ? viewer.hitAt(camera.middle[0], camera.middle[1]) : undefined;
      camera.target = moved(camera.target, hit?.height ?? 0, camera.towards);
    },
    click: (x, y) => {
      const hit = viewer.hitAt(x, y);
      viewer.choose({ hit, selection: hit?.selection });
    },
  });
}

/** @param {string} message Why there is no picture. */
function withoutPicture(message) {
  for (const id of ["controls", "model", "overlay", "hint"]) byId(id).hidden = true;
  Object.assign(byId("message"), { hidden: false, textContent: message });
}

/** @param {Viewer} viewer */
function startPainter(viewer) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("model"));
  // The picture is kept between frames, so that it can be printed.
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) return withoutPicture("This browser has no WebGL 2, so the model is not drawn. The tables are complete.");
  viewer.painter = new Painter(gl, viewer.scene, viewer.camera);
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => {
    viewer.painter = new Painter(gl, viewer.scene, viewer.camera);
    viewer.redraw();
  });
}

try {
  const viewer = new Viewer(await loadScene());
  showLists(viewer.scene, {
    choose: (row) => viewer.goTo(row),
    hide: (elements, isHidden) => viewer.hide(elements, isHidden),
    fit: () => viewer.fit(),
  });
  adaptControls(viewer);
  connectControls(viewer);
  startPainter(viewer);
  viewer.hide(viewer.painter ? wallsOf(viewer.scene, viewer.camera.towards) : [], true);
  viewer.fit();
} catch (error) {
  withoutPicture(`The model cannot be shown in this browser: ${error}`);
  throw error;
}
