// Square bonds are the test bed: P_B(1/2) = 0 at every size, so p_c = 1/2 with no correction.
import { mean } from "simple-statistics";
import { expect, test } from "vitest";
import { fit as fitPoints } from "../../src/fitting/fit.js";
import { observe } from "../../src/tallies/observe.js";
import { sampleHere } from "../sample-here.js";
import { expectCoverage } from "../statistics.js";

const seeds = Array.from({ length: 200 }, (_, seed) => seed + 1);
const at = [0.49, 0.495, 0.5, 0.505, 0.51];
const sizes = [4, 6, 8];
const swept = seeds.map((seed) => sizes.map((L) => sampleHere("bond:square", L, 6000, { seed })));
const pull = ({ y, err }, truth) => (y - truth) / err;

function expectHonestFits(fits) {
  expectCoverage(fits.map(({ parameters: { pc } }) => (pc.value - 0.5) / pc.error));
  // chi^2/DF has the variance 2/DF.
  const reduced = mean(fits.map(({ chi2, df }) => chi2 / df));
  expect(Math.abs(reduced - 1)).toBeLessThan(3.5 * Math.sqrt(2 / fits[0].df / fits.length));
}

test("errors of P_B from sweeps cover the truth", () => {
  expectCoverage(swept.flatMap((tallies) => observe(tallies, "PB", { at: [0.5] }).rows.map((row) => pull(row, 0))));
});

test("errors of R1, where the two ranks pull opposite ways, match its scatter", () => {
  const rows = swept.map((tallies) => observe(tallies, "R1", { at: [0.45], sizes: [8] }).rows[0]);
  const centre = mean(rows.map(({ y }) => y));
  expectCoverage(rows.map((row) => pull(row, centre)));
});

test("fits to sweeps cover p_c, with chi^2/DF near 1", () => {
  expectHonestFits(swept.map((tallies) => fitPoints(observe(tallies, "PB", { at }), "q*(pc - p)*L^0.75")));
});

test("fits with the covariance of shared sweeps do so too", () => {
  // Shared sweeps fix each slope so well that every size needs its own.
  const form = "(pc - p)*(q0 + q1*L + q2*L^2)";
  const options = { at: [0.499, 0.501], correlated: true };
  expectHonestFits(swept.map((tallies) => fitPoints(observe(tallies, "PB", options), form)));
});

test("joint fits of R0 and R2, which are correlated in any one sweep, do so too", () => {
  // Duality gives R0 and R2 the same value at p = 1/2, at every size.
  const form = "R0 = r + 3*(pc - p); R2 = r - 3*(pc - p)";
  const options = { at: [0.5, 0.5, 0.5], sizes: [8] };
  const fits = swept.map((tallies) => fitPoints(observe(tallies, ["R0", "R2"], options), form));
  expectHonestFits(fits);
});

test("fits to samples at fixed p cover p_c, with chi^2/DF near 1", () => {
  const sample = (seed) =>
    [4, 8].flatMap((L) => [0.48, 0.5, 0.52].map((x) => sampleHere("bond:square", L, 1500, { seed, x })));
  expectHonestFits(seeds.map((seed) => fitPoints(observe(sample(seed), "PB"), "q*(pc - p)*L^0.75")));
});

test("errors of C1 and Q cover their exact values", () => {
  // On 2 x 2 square sites at p = 1/2, the largest cluster has 0, 1, 2, 3, 4 sites in 1, 6, 4, 4, 1 of the 16 cases.
  const tallies = seeds.map((seed) => sampleHere("site:square", 2, 2000, { seed, x: 0.5 }));
  const [first, second] = [30 / 16, 74 / 16];
  expectCoverage(tallies.map((tally) => pull(observe([tally], "C1").rows[0], first)));
  expectCoverage(tallies.map((tally) => pull(observe([tally], "Q").rows[0], first ** 2 / second)));
});
