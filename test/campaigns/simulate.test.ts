import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { simulate } from "../../src/campaigns/simulate.js";
import { loadTallies } from "../../src/tallies/load.js";
import { countsOf, sampleHere } from "../sample-here.js";
import { workspace } from "../workspace.js";

test.each([
  ["bond:box:1", 8, undefined],
  ["bond:circle:7", 32, undefined],
  ["disks", 12, 1.4],
])("counts of %s do not depend on the threads", async (model, L, x) => {
  const expected = [countsOf(sampleHere(model, L, 3001, { x, seed: 5 }))];
  for (const threads of [1, 3]) {
    const tallies = await simulate(model, { sizes: [L], samples: 3001, seed: 5, threads, at: x && [x] });
    expect(tallies.map(countsOf)).toEqual(expected);
  }
});

test("half a run and the rest equal a whole run, and asking for less takes nothing away", async () => {
  const out = workspace();
  for (const samples of [12_345, 30_000, 100]) await simulate("disks", { sizes: [3], samples, out });
  expect((await loadTallies(out)).map(countsOf)).toEqual([countsOf(sampleHere("disks", 3, 30_000))]);
  expect(readdirSync(out)).toHaveLength(1);
});

test("a run limited by time samples every size, and records its provenance", async () => {
  const tallies = await simulate("site:square", { sizes: [4, 8], time: "300ms", seed: 9 });
  const provenance = { model: "site:square", seed: 9, programs: [expect.stringMatching(/^critpoly \d/)] };
  expect(tallies).toMatchObject([4, 8].map((L) => ({ L, ...provenance })));
  expect(tallies.every(({ samples }) => samples > 0)).toBe(true);
});

test.each([
  [{ sizes: [8] }, /either samples or a time/],
  [{ sizes: [8], samples: 10, time: 1 }, /not both/],
  [{ sizes: [8], samples: 1.5 }, /samples must be a whole number/],
  [{ sizes: [8], time: "soon" }, /not like 30s/],
  [{ samples: 10 }, /sizes must be a list of numbers/],
  [{ sizes: [8, 8], samples: 10 }, /sizes lists 8 twice/],
  [{ sizes: [8, 1e6], samples: 1e15 }, /GiB/],
  [{ sizes: [8], samples: 10, threads: 0 }, /threads must be/],
  [{ sizes: [8], samples: 10, seed: -1 }, /seed must be/],
  [{ size: [8], samples: 10 }, /Did you mean "sizes"/],
])("%j is refused before anything runs", async (options, message) => {
  await expect(simulate("bond:square", options)).rejects.toThrow(message);
});
