// The exact results that should each take under a minute, in CPU time on one core.
import { cylinderRoots, exactPolynomial } from "../../dist/exact/index.js";

const limitSeconds = 60;

async function report(name, work) {
  const began = process.cpuUsage();
  const root = await work();
  const { user, system } = process.cpuUsage(began);
  const seconds = (user + system) / 1e6;
  const verdict = seconds < limitSeconds ? "" : ` (over ${limitSeconds} s)`;
  console.log(`${name.padEnd(44)}${seconds.toFixed(1).padStart(6)} s  root ${root}${verdict}`);
}

const polynomial = (model, size) =>
  report(`${model}, ${size} × ${size}`, async () => (await exactPolynomial(model, { size })).root);
const cylinder = (model, size, twist) =>
  report(`${model}, cylinder ${size}, twist ${twist}`, async () => {
    return (await cylinderRoots(model, { sizes: [size], twist })).roots[0].p;
  });

console.log("Exact results, CPU time");
await polynomial("bond:kagome", 3);
await polynomial("site:square", 6);
await cylinder("site:square", 12, 0);
await cylinder("site:square", 12, 1);
await cylinder("bond:box:1", 8, 1);
