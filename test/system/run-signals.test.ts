import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, launch, notebookOf, patiently, read, workspace } from "../notebook/workspace.js";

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
