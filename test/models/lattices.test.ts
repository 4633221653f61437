import { expect, test } from "vitest";
import { checkUnitCell } from "../../src/models/cell-file.js";
import { builtInLattices } from "../../src/models/lattices.js";

/** The edges that leave each site, anticlockwise. */
function spokes({ sites, edges, vectors: [a, b] }) {
  const around = sites.map(() => []);
  for (const [from, to, dx, dy] of edges) {
    const [u, v] = [sites[to][0] + dx - sites[from][0], sites[to][1] + dy - sites[from][1]];
    const [x, y] = [u * a[0] + v * b[0], u * a[1] + v * b[1]];
    const out = { site: to, angle: Math.atan2(y, x), length: Math.hypot(x, y) };
    out.back = { site: from, angle: Math.atan2(-y, -x), length: out.length, back: out };
    around[from].push(out);
    around[to].push(out.back);
  }
  return around.map((list) => list.sort((s, t) => s.angle - t.angle));
}

/** The sizes of the faces round each site, found by walking round each face. */
function vertexTypes(cell) {
  const around = spokes(cell);
  const turn = ({ site, back }) => around[site].at(around[site].indexOf(back) - 1);
  return around.map((list) =>
    list.map((start) => {
      let sides = 1;
      for (let spoke = turn(start); spoke !== start; spoke = turn(spoke)) sides++;
      return sides;
    }),
  );
}

const readings = (faces) =>
  [faces, faces.toReversed()].flatMap((list) => list.map((_, i) => [...list.slice(i), ...list.slice(0, i)].join(".")));

// Vertex types and sites in a primitive cell, as in Grünbaum and Shephard, Tilings and Patterns.
test.each([
  ["square", "4.4.4.4", 1],
  ["triangular", "3.3.3.3.3.3", 1],
  ["honeycomb", "6.6.6", 2],
  ["kagome", "3.6.3.6", 3],
  ["3.12.12", "3.12.12", 6],
  ["4.6.12", "4.6.12", 12],
  ["4.8.8", "4.8.8", 4],
  ["3.4.6.4", "3.4.6.4", 6],
  ["3.3.3.3.6", "3.3.3.3.6", 6],
  ["3.3.4.3.4", "3.3.4.3.4", 4],
  ["3.3.3.4.4", "3.3.3.4.4", 2],
])("%s has vertex type %s and unit edges", (name, type, siteCount) => {
  const cell = builtInLattices[name];
  expect(cell.sites).toHaveLength(siteCount);
  for (const faces of vertexTypes(cell)) expect(readings(faces)).toContain(type);
  for (const { length } of spokes(cell).flat()) expect(length).toBeCloseTo(1, 10);
});

test.each(Object.keys(builtInLattices))("%s is valid, drawn with no crossing, on a reduced basis", (name) => {
  const cell = builtInLattices[name];
  expect(checkUnitCell(cell, name)).toEqual(cell);
  const faces = vertexTypes(cell)
    .flat()
    .reduce((sum, sides) => sum + 1 / sides, 0);
  // Euler's formula on the torus.
  expect(cell.sites.length - cell.edges.length + faces).toBeCloseTo(0, 10);
  const [[ax, ay], [bx, by]] = cell.vectors;
  expect(2 * Math.abs(ax * bx + ay * by)).toBeLessThan(Math.min(ax * ax + ay * ay, bx * bx + by * by) + 1e-9);
});

test("an inherited property is not a lattice", () => {
  expect(builtInLattices.constructor).toBeUndefined();
});
