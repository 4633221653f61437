import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** Starts the built command. `ended` gives its exit status and what it printed. */
export function startCommand(args, options = {}) {
  const child = spawn(process.execPath, [main, ...args], options);
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (chunk) => {
      printed[name] += chunk;
    });
  }
  return { child, ended: new Promise((done) => child.on("close", (status) => done({ status, ...printed }))) };
}

export const runCommand = (args, options) => startCommand(args, options).ended;
