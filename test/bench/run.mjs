// Runs the benchmarks named on the command line, one after another, or by default those that take a few minutes.
// `*.study.mjs` files take longer, and run only by name: `npm run bench -- threshold`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const folder = new URL(".", import.meta.url);
const all = readdirSync(folder).filter((file) => /\.(bench|study)\.mjs$/.test(file));
const nameOf = (file) => file.split(".")[0];
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.map(nameOf).includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are ${all.map(nameOf).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
const chosen = all.filter((file) => (asked.length > 0 ? asked.includes(nameOf(file)) : file.includes(".bench.")));
for (const file of chosen.sort((a, b) => Number(nameOf(b) === "sampling") - Number(nameOf(a) === "sampling"))) {
  console.log(`\n# ${nameOf(file)}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(file, folder))], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
