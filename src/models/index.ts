export { coordination, type ModelSpec } from "./model.js";
export type { UnitCell } from "./unit-cell.js";
