// A parallel projection, and the gestures that turn, pan and zoom it.

/** @import { Vector } from "./data.js" */
import {
  boxAround,
  cross,
  minus,
  moved,
  rotated,
  scaled,
  turned,
  unit,
  unturned,
  vector,
  vectorAt,
} from "./vectors.js";

/** The radians by which one pixel of dragging turns the model. */
const TURN_PER_PIXEL = 0.007;
/** A press that moves fewer pixels than this is a click. */
const CLICK = 4;
/** An axis counts as upright as long as this share of it points up or down in the picture. */
const UPRIGHT = 0.1;

export class Camera {
  /** @param {HTMLElement} stage */
  constructor(stage) {
    this.stage = stage;
    /** Its columns point to the right, upwards and towards the eye. */
    this.axes = [1, 0, 0, 0, 1, 0, 0, 0, 1];
    /** @type {Vector} The point in the middle of the picture, about which it turns. */
    this.target = [0, 0, 0];
    /** The length in the model that one pixel stands for. */
    this.pixel = 1;
    /** The pixels on the right that the legend covers. */
    this.covered = 0;
    /** The axis of the model about which a sideways drag turns it. */
    this.upright = 2;
  }

  get towards() {
    return vectorAt(this.axes, 2);
  }

  /** Where the target is drawn. */
  get middle() {
    return [(this.stage.clientWidth - this.covered) / 2, this.stage.clientHeight / 2];
  }

  /**
   * @param {Vector} towards The direction to the eye.
   * @param {Vector} [up]
   */
  lookFrom(towards, up) {
    if (!up) this.upright = Math.abs(unit(towards)[2]) > 0.999 ? 1 : 2;
    const right = unit(cross(up ?? vector((axis) => Number(axis === this.upright)), towards));
    this.axes = [...right, ...cross(unit(towards), right), ...unit(towards)];
  }

  /**
   * Makes some points fill a share of the picture.
   * @param {Vector[]} points
   * @param {number} share
   */
  fit(points, share) {
    if (points.length === 0) return;
    const { middle, reach } = boxAround(points.map((point) => unturned(this.axes, point)));
    const [across, down] = this.middle.map((pixels) => Math.max(pixels, 1));
    this.target = turned(this.axes, middle);
    this.pixel = Math.max(reach[0] / across, reach[1] / down) / share || this.pixel;
  }

  /**
   * The pixel at which a point is drawn.
   * @param {Vector} point
   */
  project(point) {
    const [[x, y], [across, down]] = [unturned(this.axes, minus(point, this.target)), this.middle];
    return [across + x / this.pixel, down - y / this.pixel];
  }

  /** @type {(x: number, y: number) => Vector} The point at a pixel, as deep as the target. */
  unproject(x, y) {
    const [across, down] = this.middle;
    return moved(this.target, this.pixel, turned(this.axes, [x - across, down - y, 0]));
  }

  /** @type {(x: number, y: number) => void} It turns as on a turntable, so that what stands upright stays so. */
  turn(x, y) {
    const [right, up] = [vectorAt(this.axes, 0), vectorAt(this.axes, 1)];
    if (Math.abs(up[this.upright]) < UPRIGHT) this.upright = up.map(Math.abs).indexOf(Math.max(...up.map(Math.abs)));
    const pole = vector((axis) => (axis === this.upright ? Math.sign(up[axis]) : 0));
    const swung = (/** @type {Vector} */ own) =>
      rotated(rotated(own, right, -TURN_PER_PIXEL * y), pole, -TURN_PER_PIXEL * x);
    this.lookFrom(swung(this.towards), swung(up));
  }

  /** @type {(x: number, y: number) => void} */
  pan(x, y) {
    this.target = moved(this.target, this.pixel, turned(this.axes, [-x, y, 0]));
  }

  /** @type {(factor: number, x: number, y: number) => void} The point at the pixel stays where it is. */
  zoom(factor, x, y) {
    const fixed = this.unproject(x, y);
    this.target = moved(fixed, 1, scaled(1 / factor, minus(this.target, fixed)));
    this.pixel /= factor;
  }
}

/**
 * Lets the mouse, fingers and keys on a canvas move a camera.
 * @param {HTMLElement} canvas
 * @param {Camera} camera
 * @param {{redraw: () => void, grab: () => void, click: (x: number, y: number) => void}} actions
 */
export function steer(canvas, camera, { redraw, grab, click }) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let travelled = 0;
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = pointers.size > 1 ? CLICK : 0;
    grab();
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y, buttons, shiftKey }) => {
    const last = pointers.get(pointerId);
    if (!last) return;
    const [right, down] = [x - last[0], y - last[1]];
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(right, down);
    if (other) {
      const [before, after] = [last, [x, y]].map((own) => Math.hypot(own[0] - other[0], own[1] - other[1]) || 1);
      camera.pan(right / 2, down / 2);
      camera.zoom(after / before, (x + other[0]) / 2, (y + other[1]) / 2);
    } else if (buttons > 1 || shiftKey) {
      camera.pan(right, down);
    } else {
      camera.turn(right, down);
    }
    redraw();
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK && event.button === 0)
      click(event.offsetX, event.offsetY);
  });
  const onWheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    const pixels = event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    camera.zoom(Math.exp(-0.002 * pixels), event.offsetX, event.offsetY);
    redraw();
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    const factor = { "+": 1.25, "-": 0.8 }[event.key];
    if (event.ctrlKey || event.metaKey || !(step || factor)) return;
    if (step) camera[event.shiftKey ? "pan" : "turn"](step[0], step[1]);
    if (factor) camera.pixel /= factor;
    event.preventDefault();
    redraw();
  });
}
