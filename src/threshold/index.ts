export { type Threshold, thresholdFrom } from "./extrapolate.js";
export { type ThresholdOptions, threshold } from "./threshold.js";
