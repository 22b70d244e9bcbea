// What is drawn over the model: the directions of the axes, a scale, and a ring around the chosen place.

/** @import { Camera } from "./camera.js" */
/** @import { Vector } from "./data.js" */
import { CHOSEN, INK } from "./colouring.js";
import { css, figure } from "./dom.js";
import { unturned, vector } from "./vectors.js";

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {string} lengthUnit
 * @param {Vector | undefined} chosen
 */
export function drawOverlay(canvas, camera, lengthUnit, chosen) {
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, {
    font: "11px system-ui, sans-serif",
    textAlign: "center",
    textBaseline: "middle",
    lineWidth: 1.5,
  });

  ["#c62828", "#2e7d32", "#1565c0"].forEach((colour, axis) => {
    const [x, y] = unturned(
      camera.axes,
      vector((k) => Number(k === axis)),
    );
    pen.strokeStyle = pen.fillStyle = colour;
    pen.stroke(new Path2D(`M 52 ${height - 52} l ${28 * x} ${-28 * y}`));
    pen.fillText("XYZ"[axis], 52 + 37 * x, height - 52 - 37 * y);
  });

  const decade = 10 ** Math.floor(Math.log10(120 * camera.pixel));
  const length = decade * ([5, 2].find((factor) => factor * decade <= 120 * camera.pixel) ?? 1);
  const pixels = length / camera.pixel;
  pen.strokeStyle = pen.fillStyle = css(INK);
  pen.stroke(new Path2D(`M ${width - 24} ${height - 34} v 5 h ${-pixels} v -5`));
  pen.fillText(figure(length) + lengthUnit, width - 24 - pixels / 2, height - 41);

  if (!chosen) return;
  const [x, y] = camera.project(chosen);
  pen.arc(x, y, 9, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 5 }).stroke();
  Object.assign(pen, { strokeStyle: css(CHOSEN), lineWidth: 2.5 }).stroke();
}
