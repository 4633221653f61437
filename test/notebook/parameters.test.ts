import fc from "fast-check";
import { expect, test } from "vitest";
import { withSettings } from "../../src/notebook/runner/parameters.js";
import { notebookOf } from "../workspace.js";

function injected(declaration, text) {
  const notebook = JSON.parse(notebookOf("1", { code: declaration, tags: ["parameters"] }, "2"));
  return withSettings(notebook, new Map([["x", text]]))?.cells[2].source;
}

test.each([
  ["const x = 1e4;", "1e6", "const x = 1000000;"],
  ["let x = 3 / 4;", ".5", "let x = 0.5;"],
  ["const a = 1, x = [4, 8];", "8, 16", "const x = [8,16];"],
  ["const x = [4, 8];", "32", "const x = [32];"],
  ["const x: number[] = [];", "[1, 2]", "const x: number[] = [1,2];"],
  ['const x = ["a"] as const;', "disks,12", 'const x = ["disks","12"];'],
  ['const x = "disks";', "3.12", 'const x = "3.12";'],
  ['const x = "a";', "a + b*L^-2", 'const x = "a + b*L^-2";'],
  ["const x = { yt: 0.75 };", '{"yt": 1}', 'const x = {"yt":1};'],
  ["const x = false;", "true", "const x = true;"],
  ["const y = 1;", "2", undefined],
])("%s set to %s", (declaration, text, expected) => {
  expect(injected(declaration, text)).toBe(expected);
});

test.each([
  ["const x = 1e4;", "many", "a number"],
  ["const x = 1e4;", "1e999", "a number"],
  ["const x = [4];", "8,,16", "a number"],
  ["const x = true;", "yes", "true or false"],
  ["const x = { a: 1 };", "a=2", "JSON"],
  ["const x = { a: 1 };", "null", "JSON"],
])("%s refuses %s", (declaration, text, kind) => {
  expect(() => injected(declaration, text)).toThrow(`The parameter x takes ${kind}`);
});

test("text stays text", () => {
  const property = fc.property(fc.string(), (text) => {
    const value = `a${text}`;
    expect(JSON.parse(injected('const x = "";', value).slice("const x = ".length, -1))).toBe(value);
  });
  fc.assert(property, { seed: 1 });
});
