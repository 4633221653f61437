/** A penetrable object of unit size. To add one, list it here and give it an overlap test in `shapes.as.ts`. */
export interface Shape {
  /** Selects the overlap test in the kernel. */
  readonly code: number;
  /** The norm in which `contact` and `reach` are distances between centres. */
  readonly norm: "euclidean" | "maximum";
  /** Two that are closer than this overlap, whatever their angles. */
  readonly contact: number;
  /** Two that are further than this do not. Twice this is the smallest torus. */
  readonly reach: number;
  readonly rotates: boolean;
  /** The area around one in which the centre of another overlaps it, averaged over angles. */
  readonly excludedArea: number;
  /** Corners around the centre, before rotation. A disk has none. */
  readonly corners: readonly (readonly [number, number])[];
}

const disk: Shape = {
  code: 0,
  norm: "euclidean",
  contact: 1,
  reach: 1,
  rotates: false,
  excludedArea: Math.PI,
  corners: [],
};
const square: Shape["corners"] = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
];
const stick: Shape["corners"] = [
  [-0.5, 0],
  [0.5, 0],
];

export const shapes: Readonly<Record<string, Shape>> = {
  disks: disk,
  "aligned-squares": { ...disk, code: 1, norm: "maximum", excludedArea: 4, corners: square },
  sticks: { ...disk, code: 2, contact: 0, rotates: true, excludedArea: 2 / Math.PI, corners: stick },
  "rotated-squares": {
    ...disk,
    code: 3,
    reach: Math.SQRT2,
    rotates: true,
    excludedArea: 2 + 8 / Math.PI,
    corners: square,
  },
};
