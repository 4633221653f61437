// Finds the lowest minimum with no starting values: a coarse grid, then scans of one parameter at a time.
import { chi2Unit, linearise, solveAmplitudes } from "./amplitudes.js";
import { descend, type Minimum, rough, thorough } from "./descend.js";
import { clamp, type Problem } from "./problem.js";

export interface Search {
  readonly best: Minimum;
  /** The other minima met on the way, the lowest first. */
  readonly others: readonly Minimum[];
  /** Where the user's starting values led, if it was so much worse that it was set aside. */
  readonly abandoned?: Minimum;
}

const byChi2 = (a: { chi2: number }, b: { chi2: number }): number => a.chi2 - b.chi2 || 0;

function nonlinearOf({ unknowns }: Problem): number[] {
  return [...unknowns.keys()].filter((index) => unknowns[index].kind !== "amplitude");
}

/** The best few of an even, repeatable sample of the grid of trial values (Roberts's additive sequence). */
function coarseStarts(problem: Problem, given: readonly (number | undefined)[], effort: number): number[][] {
  const open = nonlinearOf(problem).filter((index) => given[index] === undefined);
  let ratio = 2;
  for (let i = 0; i < 30; i++) ratio = (1 + ratio) ** (1 / (open.length + 1));
  const samples = new Map<string, number[]>();
  for (let n = 0; n < Math.max(1, 24 * effort * open.length); n++) {
    const values = given.map((value) => value ?? 0);
    for (const [k, index] of open.entries()) {
      const { trials } = problem.unknowns[index];
      values[index] = trials[Math.floor(((0.5 + n / ratio ** (k + 1)) % 1) * trials.length)];
    }
    samples.set(values.join(), values);
  }
  return [...samples.values()]
    .map((values) => ({ values, chi2: solveAmplitudes(problem, values).chi2 }))
    .sort(byChi2)
    .slice(0, 2 * effort)
    .map(({ values }) => values);
}

/**
 * Starts in other valleys. Precise data hide a small correction until the leading terms are right, so each parameter
 * is scanned again from the best point so far, with the others free to adjust to first order.
 */
function otherValleys(problem: Problem, best: Minimum): number[][] {
  const nonlinear = nonlinearOf(problem);
  const worthTrying = best.chi2 + 9 * chi2Unit(problem, best);
  return nonlinear.flatMap((index) => {
    const others = nonlinear.filter((other) => other !== index);
    const trials = [...problem.unknowns[index].trials, best.values[index]].sort((a, b) => a - b);
    const scan = trials.map((trial) => {
      const state = solveAmplitudes(problem, best.values.with(index, trial));
      const chi2 = state.chi2 === Infinity ? Infinity : state.chi2 - (linearise(problem, state, others).gain || 0);
      return { values: [...state.values], chi2 };
    });
    const isDip = (k: number): boolean => !(scan[k - 1]?.chi2 <= scan[k].chi2 || scan[k + 1]?.chi2 < scan[k].chi2);
    const dips = scan.filter((_, k) => isDip(k) && trials[k] !== best.values[index]).sort(byChi2);
    // A narrow valley can lie between trials, so a dip inside the range is tried however high it is.
    const isInner = (dip: (typeof scan)[number]): boolean => dip !== scan[0] && dip !== scan.at(-1);
    return dips
      .filter((dip) => dip.chi2 < worthTrying || isInner(dip))
      .slice(0, 2)
      .map(({ values }) => values);
  });
}

function explore(problem: Problem, starts: readonly (readonly number[])[], known: readonly Minimum[]): Minimum[] {
  const found = [...known, ...starts.map((values) => descend(problem, values, rough))].sort(byChi2);
  for (let round = 0; round < 5 && found[0].chi2 < Infinity; round++) {
    const [best] = found;
    found.push(...otherValleys(problem, best).map((values) => descend(problem, values, rough)));
    found.sort(byChi2);
    if (found[0].chi2 > best.chi2 - 0.1 * chi2Unit(problem, best)) break;
  }
  return found;
}

/** The lowest of the minima, finished. A true minimum is preferred to a slope that runs on to a barely lower chi2. */
function finish(problem: Problem, found: readonly Minimum[]): Minimum {
  const lowest = descend(problem, found[0].values, thorough);
  const settled = found.find(({ converged }) => converged);
  if (lowest.converged || !settled || settled.chi2 > lowest.chi2 + chi2Unit(problem, lowest)) return lowest;
  return descend(problem, settled.values, thorough);
}

/** Among equivalent labellings, as of b1*L^y1 + b2*L^y2 or of the sign of a width, the one that people expect. */
function conventional(problem: Problem, minimum: Minimum): Minimum {
  const { unknowns } = problem;
  let best = minimum;
  const tryInstead = (values: readonly number[]): void => {
    if (values.some((value, k) => unknowns[k].kind !== "amplitude" && value !== clamp(value, unknowns[k]))) return;
    const state = solveAmplitudes(problem, values);
    if (Math.abs(state.chi2 - best.chi2) < 1e-6 * chi2Unit(problem, best)) best = { ...best, ...state };
  };
  const nonlinear = nonlinearOf(problem);
  for (const a of nonlinear) {
    const { kind, start } = unknowns[a];
    if (kind === "scale" && best.values[a] * (start ?? 1) < 0) tryInstead(best.values.with(a, -best.values[a]));
    for (const b of nonlinear.filter((index) => index > a && unknowns[index].kind === kind)) {
      const { values } = best;
      // The order of the starts, if there are any. Otherwise the leading exponent comes first.
      const wanted = (start ?? Number.NaN) - (unknowns[b].start ?? Number.NaN) || (kind === "exponent" ? 1 : 0);
      const isOneStarted = (start === undefined) !== (unknowns[b].start === undefined);
      if (!isOneStarted && (values[a] - values[b]) * wanted < 0) {
        tryInstead(values.with(a, values[b]).with(b, values[a]));
      }
    }
  }
  return best;
}

export function search(problem: Problem): Search {
  const { unknowns } = problem;
  const nonlinear = nonlinearOf(problem);
  const none = unknowns.map(() => undefined);
  const given = unknowns.map(({ start }) => start);
  const isGuided = nonlinear.some((index) => given[index] !== undefined);
  const guidedStarts = isGuided ? coarseStarts(problem, given, 2) : [];
  const [guided] = guidedStarts.map((values) => descend(problem, values, thorough)).sort(byChi2);

  let found = explore(problem, coarseStarts(problem, none, 1), guided ? [guided] : []);
  // A minimum that fits the data well has little room below it. Any other may be the wrong one.
  const df = Math.max(1, problem.length - unknowns.length);
  const fitsWell = problem.weighted && found[0].converged && found[0].chi2 < df + 4 * Math.sqrt(2 * df);
  if (!fitsWell && nonlinear.length > 1) {
    found = explore(problem, coarseStarts(problem, none, problem.weighted ? 3 : 8).slice(1), found);
  }
  const best = finish(problem, found);
  const margin = (guided?.converged ? 9 : 1e-3) * chi2Unit(problem, best);
  if (guided && !(guided.chi2 > best.chi2 + margin)) {
    return { best: conventional(problem, guided), others: [best, ...found] };
  }
  return { best: conventional(problem, best), others: found, abandoned: guided };
}
