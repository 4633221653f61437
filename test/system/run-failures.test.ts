import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, critpoly, launch, notebookOf, outputsOf, patiently, read, workspace } from "../workspace.js";

test("a failing cell and a dead kernel are named, and no notebook is damaged or overwritten", async () => {
  const files = {
    "dies.ipynb": notebookOf("1", 'process.kill(process.pid, "SIGKILL"); await new Promise(() => {});'),
    "edited.ipynb": notebookOf('require("fs").appendFileSync("edited.ipynb", "\\n");'),
    "fails.ipynb": notebookOf({ markdown: "# Title" }, '"seen"', 'throw new Error("no luck")', '"unseen"'),
  };
  const folder = workspace(files);
  const { status, stderr } = await critpoly(folder, ["run"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/dies\.ipynb, cell 2 .*The kernel died/);
  expect(stderr).toContain('fails.ipynb, cell 3 (throw new Error("no luck")): Error: no luck');
  expect(stderr).toMatch(/edited\.ipynb.*was changed meanwhile/);
  for (const [name, text] of Object.entries(files)) expect(read(folder, name).trim()).toBe(text);
  expect(outputsOf(folder, "out/fails.ipynb").map((each) => each.output_type)).toEqual(["display_data", "error"]);
  expect(read(folder, "out/index.html").includes("no luck")).toBe(true);
});

test.each(["SIGINT", "SIGKILL"])("%s to the runner ends its kernel", async (signal) => {
  const text = notebookOf(`import * as fs from "fs";
    process.on("exit", () => fs.writeFileSync("exited", ""));
    await new Promise(() => setTimeout(() => fs.writeFileSync("pid", String(process.pid))));`);
  const folder = workspace({ "a.ipynb": text, pid: "" });
  const { child, done } = launch(process.execPath, [cli, "run"], { cwd: folder, env: { TMPDIR: folder } });
  await expect.poll(() => read(folder, "pid"), patiently).not.toBe("");
  child.kill(signal);
  const { status } = await done;
  if (signal === "SIGINT") {
    expect(status).toBe(130);
    expect(() => process.kill(Number(read(folder, "pid")), 0)).toThrow("ESRCH");
  } else await expect.poll(() => existsSync(join(folder, "exited")), patiently).toBe(true);
  expect(read(folder, "a.ipynb")).toBe(text);
});
