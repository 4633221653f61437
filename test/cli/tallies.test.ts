import { expect, test } from "vitest";
import { expectAgreement } from "../statistics.js";
import { critpoly, workspace } from "../workspace.js";

const estimate = { value: expect.any(Number), error: expect.any(Number) };
const inFolder = (cwd) => (line) => critpoly(cwd, line.split(" "));

test("simulate, merge and observe work together, and print the documented JSON", async () => {
  const run = inFolder(workspace());
  await run("simulate bond:circle:1 --sizes 4 --samples 1e4 --out a");
  await run("simulate bond:circle:1 --sizes 4 --samples 2e4 --seed 2 --out b");
  await run("simulate bond:circle:1 --sizes 6 --samples 1e3 --at 0.5 --out b");
  expect((await run("merge a b a --out c")).status).toBe(0);
  const rows = JSON.parse((await run("observe c --at 0.5 --json")).stdout);
  const common = { model: "bond:circle:1", x: 0.5, PB: estimate, R0: estimate, R1: estimate, R2: estimate };
  expect(rows).toMatchObject([
    { ...common, L: 4, samples: 30_000 },
    { ...common, L: 6, samples: 1000, C1: estimate, Q: estimate },
  ]);
  for (const { PB } of rows) expectAgreement(PB, 0);
});

test("threshold prints the documented JSON, and finds 1/2 for triangular sites", async () => {
  const result = JSON.parse((await inFolder(".")("threshold site:triangular --time 2s --json")).stdout);
  expect(result).toMatchObject({ model: "site:triangular", threshold: estimate });
  // The samples depend on the time, so this only asks that the transition was found. Seeded tests check the error.
  expect(result.threshold.value).toBeCloseTo(0.5, 1);
});

test.each([
  ["simulate disk --sizes 4 --samples 1 --out a", /Did you mean "disks"/],
  ["simulate disks --sizes 4,x --samples 1 --out a", /"x" is not a number/],
  ["simulate disks --sizes 4 --sampls 1 --out a", /Did you mean --samples/],
  ["observe nowhere", /Cannot read nowhere: no such file/],
  ["campaign run none.yaml", /Cannot read none\.yaml/],
  ["threshold bond:box:500 --time 1s", /needs at least .* of core time/],
])("%s gets one line and status 2", async (line, message) => {
  const { status, stdout, stderr } = await inFolder(workspace())(line);
  expect({ status, stdout, lines: stderr.trimEnd().split("\n").length }).toEqual({ status: 2, stdout: "", lines: 1 });
  expect(stderr).toMatch(message);
});
