import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { critpoly, read, workspace } from "../workspace.js";

/** A stand-in that reports how it was started. The real Jupyter is in the system tests. */
const fakeJupyter = `#!${process.execPath}
const [data] = process.env.JUPYTER_PATH.split(":");
const spec = JSON.parse(require("fs").readFileSync(data + "/kernels/critpoly/kernel.json"));
console.log(JSON.stringify({ argv: process.argv.slice(1), data, spec }));`;

test.skipIf(process.platform === "win32").each([
  [["jupyter-notebook"], "jupyter-notebook"],
  [["jupyter-notebook", "jupyter-lab"], "jupyter-lab"],
])("of %j, lab starts %s on loopback with the kernel and its token", async (present, chosen) => {
  const bin = workspace(Object.fromEntries(present.map((name) => [name, fakeJupyter])));
  for (const name of present) chmodSync(join(bin, name), 0o755);
  const { argv, data, spec } = JSON.parse((await critpoly(bin, ["lab", "--", "--debug"], { PATH: bin })).stdout);
  expect(argv).toEqual(expect.arrayContaining([join(bin, chosen), "--ip=127.0.0.1", "--debug"]));
  expect(argv.join(" ")).not.toMatch(/token|password/);
  expect(existsSync(spec.argv[1])).toBe(true);
  expect(existsSync(data)).toBe(false);
});

test("with no Jupyter, lab prints the one line that installs it", async () => {
  const { status, stderr } = await critpoly(workspace(), ["lab"], { PATH: "" });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^[^\n]*pip install jupyterlab\n$/);
});

test("kernel install registers this Node and this kernel, for the user or in an environment", async () => {
  const folder = workspace();
  await critpoly(folder, ["kernel", "install"], { JUPYTER_DATA_DIR: join(folder, "user") });
  await critpoly(folder, ["kernel", "install", "--prefix", "venv"]);
  for (const data of ["user", "venv/share/jupyter"]) {
    const { argv } = JSON.parse(read(folder, data, "kernels/critpoly/kernel.json"));
    expect(argv).toEqual([process.execPath, expect.stringMatching(/kernel.main\.js$/), "{connection_file}"]);
  }
});
