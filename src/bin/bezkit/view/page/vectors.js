// Vectors and matrices of three dimensions.

/** @import { Matrix, Vector } from "./data.js" */

/** @type {(each: (axis: number) => number) => Vector} */
export const vector = (each) => [each(0), each(1), each(2)];

/** @type {(numbers: ArrayLike<number>, index: number) => Vector} */
export const vectorAt = (numbers, index) => [numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]];

/** @type {(start: Vector, factor: number, step: Vector) => Vector} */
export const moved = (a, factor, b) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];

/** @type {(a: Vector, b: Vector) => Vector} */
export const minus = (a, b) => moved(a, -1, b);

/** @type {(factor: number, a: Vector) => Vector} */
export const scaled = (factor, a) => moved([0, 0, 0], factor, a);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector) => number} */
export const norm = (a) => Math.sqrt(dot(a, a));

/** @type {(a: Vector) => Vector} */
export const unit = (a) => scaled(1 / (norm(a) || 1), a);

/** @type {(a: Vector, axis: Vector, angle: number) => Vector} The axis has length 1. */
export const rotated = (a, axis, angle) =>
  moved(moved(scaled(Math.cos(angle), a), Math.sin(angle), cross(axis, a)), (1 - Math.cos(angle)) * dot(axis, a), axis);

/** @type {(matrix: Matrix, a: Vector) => Vector} */
export const turned = (m, a) => vector((k) => m[k] * a[0] + m[3 + k] * a[1] + m[6 + k] * a[2]);

/**
 * The inverse of `turned`, for a matrix that keeps lengths.
 * @type {(matrix: Matrix, a: Vector) => Vector}
 */
export const unturned = (m, a) => vector((k) => dot(vectorAt(m, k), a));

/**
 * The middle of a box around some points, and half its size.
 * @param {Vector[]} points
 */
export function boxAround(points) {
  const low = vector((k) => points.reduce((least, point) => Math.min(least, point[k]), points[0]?.[k] ?? 0));
  const high = vector((k) => points.reduce((most, point) => Math.max(most, point[k]), low[k]));
  return { middle: vector((k) => 0.5 * (low[k] + high[k])), reach: scaled(0.5, minus(high, low)) };
}
