// Our sweeps beside the paper's method in C. Efficiency is 1 / (variance of P_B at the threshold x core-seconds).
import { execFile, execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { median } from "simple-statistics";
import { formatTable, observe, simulate, table } from "../../dist/index.js";
import { resolveModel } from "../../dist/models/model.js";
import { runBatch } from "../../dist/sampling/batch.js";
import { Sampler } from "../../dist/sampling/sampler.js";
import { emptyTally, makeTally } from "../../dist/tallies/tally.js";

const folder = mkdtempSync(join(tmpdir(), "critpoly-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const reference = join(folder, "reference");
execFileSync("cc", [
  "-O3",
  "-march=native",
  fileURLToPath(new URL("reference.c", import.meta.url)),
  "-o",
  reference,
  "-lm",
]);

// The published thresholds.
const z8 = { model: "bond:box:1", inC: ["square", 1], x: 0.2503684 };
const disks = { model: "disks", inC: ["disks", 0], x: 1.43632505 };
const r15 = { model: "bond:circle:15", inC: ["circle", 15], x: 1.102812 / 708 };
const r127 = { model: "bond:circle:127", inC: ["circle", 127], x: 1.011655 / 50616 };
const rounds = 5;

async function runC({ inC, x }, L, samples, seed) {
  return JSON.parse((await promisify(execFile)(reference, [...inC, L, x, samples, seed].map(String))).stdout);
}

/** Both programs by turns, so that a change in the machine's speed hits them alike. Times are medians, a sample. */
async function race(subject, L) {
  const stream = { model: resolveModel(subject.model), L, seed: 1 };
  const sampler = new Sampler(stream);
  const samples = 2 ** Math.max(1, Math.round(Math.log2(1.6e7 / L ** 2 / (subject === disks ? 4 : 1))));
  runBatch(sampler, { first: 2 ** 40, samples });
  const [theirs, batches] = [[], []];
  for (let round = 0; round < rounds; round++) {
    theirs.push(await runC(subject, L, samples, round + 1));
    batches.push(runBatch(sampler, { first: 2 * round * samples, samples: 2 * samples }));
  }
  const share = (count) => theirs.reduce((sum, run) => sum + count(run), 0) / (rounds * samples);
  const [{ err, samples: swept }] = observe([makeTally(emptyTally(stream), batches)], "PB", { at: [subject.x] }).rows;
  return {
    c: median(theirs.map(({ seconds }) => seconds)) / samples,
    ours: median(batches.map(({ microseconds }) => microseconds)) / 2e6 / samples,
    // With few samples the ratio of variances is noise, so a sweep gets no credit for its lower one.
    gain:
      swept < 2000
        ? 1
        : (1 - share((run) => run.z1) - share((run) => run.z2 + run.cross - run.z0) ** 2) / (err ** 2 * swept),
  };
}

const print = (rows) => console.log(formatTable(table(rows)));
const round3 = (value) => Number(value.toPrecision(3));

const cases = [
  [z8, 16, 3],
  [disks, 4, 5],
  [disks, 16, 2.5],
  [disks, 128, 2.5],
  [r15, 128, 2],
  [r127, 1024, 1.5],
  [r127, 4096, 1.5],
];
const efficiencies = [];
for (const [subject, L, target] of cases) {
  const { c, ours, gain } = await race(subject, L);
  const figures = {
    "C samples/s": 1 / c,
    "our samples/s": 1 / ours,
    speed: c / ours,
    "variance gain": gain,
    efficiency: (gain * c) / ours,
  };
  efficiencies.push({
    model: subject.model,
    L,
    ...Object.fromEntries(Object.entries(figures).map(([k, v]) => [k, round3(v)])),
    target,
  });
}
print(efficiencies);

const growth = [];
for (const subject of [z8, r15, disks]) {
  const [small, large] = [(await race(subject, 64)).ours / 64 ** 2, (await race(subject, 640)).ours / 640 ** 2];
  growth.push({
    model: subject.model,
    "ns per area, L = 64": round3(1e9 * small),
    "L = 640": round3(1e9 * large),
    growth: round3(large / small),
  });
}
print(growth);

async function wallSeconds(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

const scaling = [];
for (const [subject, L, samples] of [
  [z8, 16, 2e6],
  [disks, 16, 4e5],
]) {
  const ours = (threads) =>
    wallSeconds(() => simulate(subject.model, { sizes: [L], samples: threads * samples, threads }));
  const theirs = (copies) =>
    wallSeconds(() => Promise.all(Array.from({ length: copies }, (_, k) => runC(subject, L, samples / 4, k + 1))));
  const speedUp = async (run) => round3((2 * (await run(1))) / (await run(2)));
  scaling.push({
    model: subject.model,
    L,
    "two threads over one": await speedUp(ours),
    "C run twice": await speedUp(theirs),
  });
}
print(scaling);

const largest = `
  import { simulate } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
  const [{ coreSeconds }] = await simulate("bond:box:127", { sizes: [8192], samples: 4, threads: 1 });
  console.log((coreSeconds / 4).toFixed(2), "s a sweep, peak memory", Math.round(process.resourceUsage().maxRSS / 1024), "MiB");`;
console.log(`bond:box:127 at L = 8192: ${execFileSync(process.execPath, ["--input-type=module", "-e", largest])}`);
