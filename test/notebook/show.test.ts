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

test("exact results show as tables", async () => {
  // Square bonds have the root 1/2 on every basis and cylinder, by duality.
  const polynomial = await critpoly.exactPolynomial("bond:square", { size: 2 });
  expect(await printed([polynomial])).toMatch(/^Model Basis Degree Root\n-+\nbond:square 2 × 2 \d 0\.50*$/);
  const roots = await critpoly.cylinderRoots("bond:square", { sizes: [1, 2] });
  expect(await printed(roots)).toMatch(/^bond:square on a cylinder.*\n2 0\.(5|499 999)/s);
});

test("the judgements of a fit show as tables", async () => {
  // The model is linear, so the profile's error is the fit's own.
  expect(await printed(await critpoly.profile(fits[0], points, "b"))).toMatch(/\nb 2\.00\(19\) 0\.19 0\.19 0\.19/);
  expect(await printed(await critpoly.bootstrap(fits[0], points))).toMatch(/\nb 2\.0.*of which 0 failed/s);
  const scaling = (L, p) => ({ L, p, y: Math.tanh((p - 0.5) * L ** 0.75), err: 0.003 });
  const rows = [8, 16, 32].flatMap((L) => [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((k) => scaling(L, 0.5 + k / 80)));
  const collapsed = await critpoly.collapse(rows);
  const row = Object.values(collapsed.parameters).map((parameter) => critpoly.formatEstimate(parameter));
  expect(await printed(collapsed)).toContain(row.join(" "));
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
