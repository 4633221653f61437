import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeTallies } from "../../src/tallies/merge.js";
import { countsOf, sampleHere } from "../sample-here.js";

const part = (first, samples, x) => sampleHere("bond:square", 3, samples, { first, x });
const ranges = fc.array(fc.tuple(fc.nat(1500), fc.integer({ min: 1, max: 1500 })), { minLength: 1, maxLength: 5 });

test("overlapping parts merge in any order and grouping, and count each sample once", () => {
  const property = fc.property(ranges, fc.constantFrom(undefined, 0.5), (given, x) => {
    const parts = given.map(([first, samples]) => part(first, samples, x));
    const [merged] = mergeTallies(parts);
    expect(merged.samples).toBe(
      new Set(given.flatMap(([first, n]) => Array.from({ length: n }, (_, k) => first + k))).size,
    );
    expect(mergeTallies(parts.toReversed())).toEqual([merged]);
    expect(countsOf(parts.reduce((sum, next) => mergeTallies([next, sum])[0]))).toEqual(countsOf(merged));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([undefined, 0.5])("parts that cover a run equal the run (x = %s)", (x) => {
  const [merged] = mergeTallies([part(9000, 11_000, x), part(0, 777, x), part(500, 9000, x)]);
  expect(countsOf(merged)).toEqual(countsOf(part(0, 20_000, x)));
  expect(merged.batches.length).toBeLessThan(40);
});

test("tallies that contradict each other are refused by name", () => {
  const honest = part(0, 16, 0.5);
  const [first, ...rest] = honest.batches;
  const altered = { ...honest, batches: [{ ...first, largest: ["99", "0", "0", "0"] }, ...rest] };
  expect(() => mergeTallies([honest, altered])).toThrow(
    /bond:square, L = 3, p = 0.5, seed 1.*count samples 0 to 0 differently/,
  );
});

test("two different cells of one name are refused", () => {
  const cell = (dx) => ({
    sites: [[0, 0]],
    edges: [
      [0, 0, 1, 0],
      [0, 0, dx, 1],
    ],
  });
  const tallies = [0, 1].map((dx) => sampleHere({ bond: cell(dx) }, 3, 4));
  expect(() => mergeTallies(tallies)).toThrow(/bond:cell.*different models of the same name/);
});
