// Apart from print.ts, so that a command which prints JSON need not load the table code.
import { formatTable } from "../report/tables/format-table.js";
import type { Table } from "../report/tables/table.js";
import { tallyTable } from "../report/tables/tally-tables.js";
import type { Tally } from "../tallies/tally.js";

export function printTables(...tables: Table[]): void {
  console.log(tables.map((table) => formatTable(table, "text").trimEnd()).join("\n\n"));
}

export function printTallies(tallies: readonly Tally[]): void {
  printTables(tallyTable(tallies));
}
