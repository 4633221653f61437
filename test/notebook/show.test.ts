import { afterEach, expect, test, vi } from "vitest";
import * as critpoly from "../../src/index.js";
import { displayHook } from "../../src/notebook/display.js";
import { present } from "../../src/notebook/present.js";

const { ansatz, averageFits, chooseCut, makePoints, md, observe, plot, scanLmin, show, simulate, thresholdFrom } =
  critpoly;

afterEach(() => {
  vi.restoreAllMocks();
  delete globalThis[displayHook];
});

async function printed(...things) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  log.mockClear();
  await show(...things);
  return log.mock.calls.join("\n").replace(/ +/g, " ");
}

// Exactly on 1 + 2/L, so every fit gives a = 1 and b = 2.
const points = makePoints(
  [4, 5, 8, 10, 20].map((L) => ({ L, y: 1 + 2 / L, err: 0.03 })),
  { observable: "R2" },
);
const fits = scanLmin(points, "a + b/L", { Lmin: [4, 5] });

test.each([
  ["points", points, /L R_2\n-+\n4 1\.50\(3\)/],
  ["an ansatz", ansatz("a + b/L"), /^a \+ b\/L$/],
  ["a fit", fits[0], /\n4 .* 1\.00\(3\) 2\.00\(19\)/],
  ["scans, as one table", [fits, fits], /^L_min[^L]*(\n[45] .*){4}\s*$/],
  ["a parameter", fits[0].parameters.a, /^1\.00\(3\)$/],
  ["parameters", fits[0].parameters, /\na 1\.00\(3\)\nb 2\.00\(19\)/],
  ["an average", averageFits(fits), /Systematic\n-+\na 1\.00\(3\).*From 2 of 2 fits/s],
  ["a cut", chooseCut(fits), /Lmin = 4 is the loosest/],
  ["a figure", plot({ points }), /^Figure: R_2 against L$/],
  ["a mixed list", [md`one`, points], /^one\nL R_2/],
  ["a promise", Promise.resolve(md`later`), /^later$/],
  ["a stranger", { kind: "constructor", n: 1 }, /^\{ kind: 'constructor', n: 1 \}$/],
])("in a script, show prints %s", async (_, thing, expected) => {
  expect(await printed(thing)).toMatch(expected);
});

test("tallies, their points and their threshold show as tables", async () => {
  const tallies = await simulate("bond:box:1", { sizes: [4, 5, 6, 8], samples: 2000, threads: 1 });
  expect(await printed(tallies)).toMatch(/^Model.*\n-+\nbond:box:1 4 sweep 1 2000\n/);
  expect(await printed(observe(tallies, "PB", { at: [0.25] }))).toMatch(/^L p samples P_B\n-+\n4 0\.25 2000 /);
  expect(await printed(thresholdFrom(tallies))).toMatch(/^[^{]*0\.2\d[^{]*$/);
});

test("a long set of points says what it leaves out", async () => {
  const many = makePoints(Array.from({ length: 500 }, (_, x) => ({ x, y: x })));
  expect(await printed(many)).toContain("The first 20 of 500 points.");
});

test.each([[[]], [{}], [null], [undefined], [0], [[1, 2]]])("%j is not one of our results", (thing) => {
  expect(present(thing)).toBeUndefined();
});

test("in a cell, a figure is an image and a short script, as it was when show was called", async () => {
  const displays = [];
  globalThis[displayHook] = (display) => displays.push(display);
  const figure = plot({ points }, { title: "</script>" });
  const shown = show(figure);
  figure.layout.yaxis.title.text = "later";
  await shown;
  const [image, script] = displays.map(({ data }) => data);
  expect(Buffer.from(image["image/png"], "base64").toString("latin1", 1, 4)).toBe("PNG");
  expect(image["text/plain"]).toBe("Figure: R_2 against L");
  expect(script["application/javascript"].length).toBeLessThan(10_000);
  expect(script["application/javascript"]).not.toContain("<");
});
