// What the command puts into a page, beside the arrays. `../mod.rs` and `../buffers.rs` write it.

export type Vector = [number, number, number];
/** Three columns, one after the other. */
export type Matrix = number[];
/** The first index, and the one after the last. */
export type Range = [number, number];

export interface Facts {
  version: string;
  /** The last one is shown. */
  files: { name: string; bytes: number; checksum: string }[];
  size: string;
  /** What follows a length: " mm", or nothing for a text file. */
  unit: string;
  /** Bounds come as text, since they have been rounded up. */
  bound: string | null;
  remark: string | null;
  notes: string[];
  problems: Group[];
  findings: Group[];
  /** Those of one part are in the order of its bodies' edges. */
  edges: Edge[];
  bodies: Body[];
  conversion: { tolerance: number | null; failures: number; figures: [string, string][]; groups: Group[] } | null;
}

export interface Group {
  title: string;
  rows: Row[];
}

export interface Row {
  name: string;
  owner?: string | null;
  text: string;
  failed?: boolean;
  /** The place of a finding, in the coordinates of its part. */
  place?: { part: number; faces: number[]; edge: number | null; at: Vector | null } | null;
  /** The indices of a body and of one of its elements. */
  element?: [number, number];
  /** The names of the elements that it concerns. */
  elements?: string[];
}

export interface Edge {
  part: number;
  faces: number[];
  gap: number;
}

export interface Body {
  name: string;
  part: number | null;
  colour: Vector | null;
  /** A point of the part is at `stretch * point - origin` in the body. */
  stretch: Matrix;
  origin: Vector;
  /** Half the size of its box, whose middle is at 0. */
  reach: Vector;
  elements: Element[];
  edges: Range[];
  copies: Copy[];
}

export interface Copy {
  name: string;
  turn: Matrix;
  shift: Vector;
}

/** A face, or a whole curve or surface. A curve consists of segments, and all else of triangles. */
export interface Element {
  name: string;
  label: string;
  kind: string;
  degrees: number[];
  colour: Vector | null;
  range: Range;
  isFlat: boolean;
  bound: string | null;
  curvatures: [number, number] | null;
  furthest: { distance: number; at: Vector } | null;
  fault: string | null;
  unpaired: string | null;
}

/** Each vertex has three numbers in each array. Its values are two curvatures and a distance. */
export interface Arrays {
  positions: Float32Array;
  normals: Float32Array;
  values: Float32Array;
  indices: Uint32Array;
}

/** What the user has chosen to look at, with a point in the body's coordinates. */
export interface Selection {
  body: Body;
  copy: Copy;
  elements: Element[];
  edge?: Range;
  at?: Vector;
}
