export type { CountsOptions } from "./counts-file.js";
export { loadTallies, saveTallies } from "./load.js";
export type { ObserveOptions } from "./measurements.js";
export { mergeTallies } from "./merge.js";
export type { Observable } from "./observables.js";
export { observe } from "./observe.js";
export type { Tally } from "./tally.js";
