import type { Estimate } from "../tables/points.js";

/** A fitted or fixed parameter. A fixed one has error 0; one that the data cannot determine has error NaN. */
export interface Parameter extends Estimate {
  readonly fixed: boolean;
}

/** The result of one least-squares fit. */
export interface Fit {
  readonly kind: "fit";
  /** The formula, as text. */
  readonly ansatz: string;
  readonly observable?: string;
  /** The fit kept the rows with L >= Lmin. Null when the data have no L. */
  readonly Lmin: number | null;
  readonly chi2: number;
  readonly df: number;
  /** The chance of a larger chi2, were the ansatz right. */
  readonly pValue: number;
  readonly converged: boolean;
  /** In order of appearance in the ansatz. */
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** The free parameters, in the order of the rows of `covariance`. */
  readonly free: readonly string[];
  readonly covariance: readonly (readonly number[])[];
  readonly warnings: readonly string[];
}
