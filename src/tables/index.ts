export type { Estimate, Point, Points } from "./points.js";
