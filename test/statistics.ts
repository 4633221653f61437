import { expect } from "vitest";

/** Within four standard errors, which a correct result misses once in 16,000 tries. */
export function expectAgreement(ours, other, label = "") {
  const expected = typeof other === "number" ? { value: other, error: 0 } : other;
  const error = Math.hypot(ours.error ?? ours.err, expected.error ?? expected.err);
  const difference = (ours.value ?? ours.y) - (expected.value ?? expected.y);
  expect(Math.abs(difference), `${label} ${JSON.stringify([ours, expected])}`).toBeLessThanOrEqual(4 * error);
}

/** The pulls (estimate - truth) / error of independent trials must look like a standard normal, to 3.5 sigma. */
export function expectCoverage(pulls) {
  const n = pulls.length;
  const covered = pulls.filter((pull) => Math.abs(pull) <= 1).length / n;
  expect(Math.abs(covered - 0.6827)).toBeLessThan(3.5 * Math.sqrt((0.6827 * 0.3173) / n));
  expect(Math.abs(pulls.reduce((sum, pull) => sum + pull, 0) / n)).toBeLessThan(3.5 / Math.sqrt(n));
  expect(Math.abs(pulls.reduce((sum, pull) => sum + pull * pull, 0) / n - 1)).toBeLessThan(3.5 * Math.sqrt(2 / n));
}
