import { expect, test } from "vitest";
import { simulate } from "../../src/campaigns/index.js";
import { evaluatePolynomial, exactPolynomial } from "../../src/exact/index.js";
import { observe } from "../../src/tallies/index.js";

// 120 comparisons, of which chance takes one past 4 sigma less than once in a hundred runs.
test.each([
  ["bond:kagome", 2],
  ["site:square", 4],
  ["site:3.3.3.4.4", 3],
  ["bond:box:1", 3],
  ["site:circle:2", 4],
])("both samplers follow the exact curves of %s at L = %i", async (model, size) => {
  const polynomial = await exactPolynomial(model, { size });
  const at = [0.8, 1, 1.2].map((factor) => Number((factor * Number(polynomial.root)).toFixed(3)));
  const run = { sizes: [size], samples: 2e5, threads: 1 };
  for (const tallies of [await simulate(model, run), await simulate(model, { ...run, at })]) {
    for (const name of ["PB", "R0", "R1", "R2"]) {
      const { rows } = observe(tallies, name, { at });
      expect(rows).toHaveLength(3);
      for (const { p, y, err } of rows) {
        expect(err).toBeLessThan(0.005);
        expect(Math.abs(y - evaluatePolynomial(polynomial, p)[name]), `${name} at ${p}`).toBeLessThan(4 * err);
      }
    }
  }
});
