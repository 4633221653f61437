import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { critpoly, notebookOf, outputsOf, read, workspace } from "../workspace.js";

const comparing = (quantity) => `import { compare } from "critpoly";
compare([{ quantity: "${quantity}", ours: { value, error: 0.3 }, paper: { value: 1, error: 0.4 } }])`;

describe("a folder of notebooks", () => {
  const parameters = { code: "const value = 2;", tags: ["parameters"] };
  const folder = workspace({
    "notebooks/a.ipynb": notebookOf({ markdown: "# On $P_B$" }, parameters, comparing("first")),
    "notebooks/b.ipynb": notebookOf(
      "const value = 3;",
      { code: 'throw new Error("meant")', tags: ["raises-exception"] },
      { code: "process.exit(1)", tags: ["skip-execution"] },
      comparing("second"),
    ),
    "notebooks/python.ipynb": notebookOf("import os").replace('"typescript"', '"python"'),
  });
  const files = () =>
    ["notebooks/a.ipynb", "out/index.html", "out/reproduction.json"].map((name) => read(folder, name));
  const rows = () => JSON.parse(read(folder, "out/reproduction.json"));
  let first: string[];
  beforeAll(async () => {
    // With no PATH there is no Python, and no shell tool, to fall back on.
    const { status, stdout, stderr } = await critpoly(folder, ["run"], { PATH: "" });
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: "" });
    expect(stderr).toMatch(/Skipped: notebooks.python.ipynb/);
    first = files();
  });

  test("gets its outputs written back, and a scoreboard", () => {
    expect(outputsOf(folder, "notebooks/a.ipynb")[0].data["text/plain"].join("")).toContain(" 2.0σ");
    // The errors 0.3 and 0.4 add to 0.5.
    expect(rows()).toMatchObject([
      { quantity: "first", ours: { value: 2, error: 0.3 }, paper: { value: 1, error: 0.4 }, sigmas: 2 },
      { quantity: "second", sigmas: 4, notebook: "b.ipynb" },
    ]);
  });

  test("changes in no byte when one notebook is run again, from inside the folder", async () => {
    expect((await critpoly(join(folder, "notebooks"), ["run", "a.ipynb"])).status).toBe(0);
    expect(files().map((text, index) => text === first[index])).toEqual([true, true, true]);
    expect(first.some((text) => text.includes(folder))).toBe(false);
  });

  test("keeps its committed outputs in a run with --set, which the page declares", async () => {
    const { stderr } = await critpoly(folder, ["run", "notebooks/a.ipynb", "--set", "value=1.5"]);
    expect(stderr).toContain(join("out", "a.ipynb"));
    expect(read(folder, "notebooks/a.ipynb")).toBe(first[0]);
    expect(read(folder, "out/a.ipynb")).toContain("const value = 1.5;");
    expect(rows()[0].ours.value).toBe(1.5);
    await critpoly(folder, ["run", "notebooks/b.ipynb"]);
    expect(read(folder, "out/index.html").includes("changed by --set")).toBe(true);
  });

  test.each([
    [["--set", "valeu=1"], 'Did you mean "value"?'],
    [["--set", "value"], "name=value"],
    [["--jobs", "0"], "--jobs"],
    [["a"], `Did you mean "${join("notebooks", "a.ipynb")}"?`],
    [["out/reproduction.json"], "not a notebook"],
    [["notebooks/python.ipynb"], "not TypeScript"],
  ])("refuses %j in one line", async (args, cause) => {
    const { status, stderr } = await critpoly(folder, ["run", "notebooks/a.ipynb", ...args]);
    expect(status).toBe(2);
    expect(stderr.trim().split("\n")).toEqual([expect.stringContaining(cause)]);
  });
});

test("init overwrites nothing, and completes what is missing", async () => {
  const folder = workspace({ "paper/README.md": "mine" });
  expect((await critpoly(folder, ["init", "paper"])).stdout).toContain("Kept what was already there: README.md.");
  expect(existsSync(join(folder, "paper/docs/notebooks.md"))).toBe(true);
  writeFileSync(join(folder, "paper/docs/notebooks.md"), "edited");
  expect((await critpoly(folder, ["init", "paper"])).stdout).toContain("Made 0 files");
  expect([read(folder, "paper/README.md"), read(folder, "paper/docs/notebooks.md")]).toEqual(["mine", "edited"]);
  expect(await critpoly(folder, ["init", "paper/README.md"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is a file"),
  });
});
