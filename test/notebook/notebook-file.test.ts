import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { notebookText, readNotebook } from "../../src/notebook/runner/notebook-file.js";
import { notebookOf, workspace } from "../workspace.js";

const path = join(workspace(), "a.ipynb");
function readBack(content) {
  writeFileSync(path, content);
  return readNotebook(path);
}

test("any source survives writing and reading", () => {
  const source = fc.string({ unit: fc.constantFrom("\n", "\r", "\u2028", "ρ", "😀", "\\", '"', "a") });
  const property = fc.property(source, (code) => {
    const text = notebookText(readBack(notebookOf(code)));
    expect(readBack(text).cells[0].source).toBe(code);
    expect(notebookText(readBack(text))).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});

test("a byte-order mark, CRLF and UTF-16 read the same", () => {
  const text = notebookText(readBack(notebookOf("const ρ = 1;\nρ")));
  for (const content of [`\ufeff${text.replaceAll("\n", "\r\n")}`, Buffer.from(`\ufeff${text}`, "utf16le")]) {
    expect(notebookText(readBack(content))).toBe(text);
  }
});

test.each([
  ["", "not valid JSON"],
  [notebookOf("1").slice(0, -9), "not valid JSON"],
  ['{\n<<<<<<< HEAD\n"cells"', "merge conflict"],
  ['{"nbformat": 3, "worksheets": []}', "nbformat 4"],
  [Buffer.from(notebookOf("é"), "latin1"), "not in UTF-8"],
  ["null", "nbformat 4"],
  [notebookOf("1", "2").replace('"source":"2"', '"source":2'), "damaged in cell 2"],
  [notebookOf("1").replace('"outputs":[]', '"outputs":[{"output_type":"display_data","text":""}]'), "cell 1"],
])("faulty file %# is refused by name", (content, cause) => {
  expect(() => readBack(content)).toThrow(new RegExp(`a\\.ipynb.*${cause}`));
});
