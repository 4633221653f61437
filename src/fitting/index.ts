export { type Ansatz, ansatz, presets } from "./ansatz.js";
export { type AverageOptions, averageFits } from "./average.js";
export { type BootstrapOptions, bootstrap } from "./bootstrap.js";
export { chooseCut } from "./choose-cut.js";
export { type CollapseOptions, collapse } from "./collapse.js";
export { fit } from "./fit.js";
export type { Cuts, Fit, FitOptions, Parameter, Range } from "./fit-result.js";
export type {
  Average,
  AveragedParameter,
  Bootstrap,
  BootstrapParameter,
  Collapse,
  CutChoice,
  Profile,
} from "./judgement-results.js";
export { derive, predict, residuals } from "./predict.js";
export { profile } from "./profile.js";
export { type LminScanOptions, scanLmin, scanWindow, type WindowScanOptions } from "./scan.js";
