import type { RankWeights } from "./sweep-estimates.js";

/**
 * - `R0`, `R1`, `R2`: the probability that the windings of all clusters have rank 0, 1 or 2. `PB` is R2 - R0.
 * - `Rcross`: the part of R2 in which no single cluster has rank 2. `PBplusRcross` is PB + Rcross.
 * - `C1`: the mean size of the largest cluster. `Q` is <C1>^2 / <C1^2>.
 *
 * Sweeps give the first four. The rest need sampling at fixed x.
 */
export type Observable = "PB" | "R0" | "R1" | "R2" | "Rcross" | "PBplusRcross" | "C1" | "Q";

export const balanceWeights: RankWeights = [-1, 1, 1];

export const rankWeights: Readonly<Partial<Record<Observable, RankWeights>>> = {
  PB: balanceWeights,
  R0: [1, -1, 0],
  R1: [0, 1, -1],
  R2: [0, 0, 1],
};

/** Each observable's value in the classes: rank 0, rank 1, rank 2 in one cluster, rank 2 by crossing clusters. */
export const classWeights: Readonly<Partial<Record<Observable, readonly number[]>>> = {
  PB: [-1, 0, 1, 1],
  R0: [1, 0, 0, 0],
  R1: [0, 1, 0, 0],
  R2: [0, 0, 1, 1],
  Rcross: [0, 0, 0, 1],
  PBplusRcross: [-1, 0, 1, 2],
};

export const observables: readonly Observable[] = [...(Object.keys(classWeights) as Observable[]), "C1", "Q"];

/**
 * What one sample of a kind never seen would change a probability by. Without it, an event too rare for these samples
 * would get an error of zero. It is negligible wherever the event was seen a few times, and x = 0 and p = 1 are exact.
 */
export function unseenSample(control: string, x: number, samples: number): number {
  return x === 0 || (control === "p" && x === 1) ? 0 : 1 / samples;
}
