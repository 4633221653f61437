// How long a user waits: for each command's help, for importing the library, and for a kernel and a cell.
import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { packagePath } from "../../dist/host/package.js";
import { KernelClient } from "../../dist/notebook/runner/kernel-client.js";

const cli = packagePath("dist", "cli", "main.js");

async function report(name, work, repeats = 5) {
  const seconds = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const began = performance.now();
    await work();
    seconds.push((performance.now() - began) / 1000);
  }
  console.log(`${name.padEnd(48)}${seconds.sort((a, b) => a - b)[repeats >> 1].toFixed(3)} s`);
}

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

console.log("Start-up, median wall time");
await report("node alone", () => node("-e", ""));
const listing = /^Commands:\n((?: .*\n)+)/m.exec(node(cli, "--help"))[1];
for (const [, command] of listing.matchAll(/^ {2}(?!help)(\S+)/gm)) {
  await report(`critpoly ${command} --help`, () => node(cli, command, "--help"));
}
await report('import "critpoly"', () => node(packagePath("dist", "index.js")));

let kernel;
const start = async () => {
  await kernel?.stop();
  kernel = await KernelClient.start(tmpdir());
};
await report("kernel", start, 3);
let count = 0;
const cell = () => kernel.request("execute_request", { code: `import { md } from "critpoly"; md\`${count++}\`` });
await report("cell", cell, 21);
await kernel.stop();
