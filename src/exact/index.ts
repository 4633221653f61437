export { type CylinderOptions, cylinderRoots } from "./cylinder.js";
export { type CylinderRoot, type CylinderRoots, loadCylinderRoots } from "./cylinder-file.js";
export { type ExtrapolationOptions, extrapolateRoots } from "./extrapolate.js";
export {
  type ExactPolynomial,
  type ExactPolynomialOptions,
  evaluatePolynomial,
  exactPolynomial,
} from "./polynomial.js";
