// How each kind of result shows itself. A new kind needs one line in `presenters`.
import type { Fit } from "../fitting/fit-result.js";
import { fitTable } from "../report/tables/fit-table.js";
import { type Table, table } from "../report/tables/table.js";
import { symbolLabel } from "../report/text/label.js";
import { formatEstimate } from "../report/text/numbers.js";
import type { Estimate, Points } from "../tables/points.js";
import type { Prose } from "./prose.js";

/** What a cell can draw. */
export type View = Table | Prose | string;

const previewRows = 20;

function pointsTable({ rows, observable = "y", warnings = [] }: Points): Table {
  const shown = rows.slice(0, previewRows).map(({ y, err, ...variables }) => ({
    ...variables,
    [observable]: err === undefined ? y : { value: y, error: err },
  }));
  const names = [...new Set([...shown.flatMap(Object.keys), observable])];
  return table(shown, {
    columns: Object.fromEntries(names.map((name) => [name, symbolLabel(name)])),
    notes: [...(rows.length > previewRows ? [`The first ${previewRows} of ${rows.length} points.`] : []), ...warnings],
  });
}

const asTheyAre = (views: View[]): View[] => views;

/** Each gets a list of results of its kind, so that the fits of a scan can share one table. */
const presenters: Readonly<Record<string, (results: never[]) => View[]>> = {
  table: asTheyAre,
  prose: asTheyAre,
  fit: (fits: Fit[]) => [fitTable(fits)],
  points: (sets: Points[]) => sets.map(pointsTable),
};

function presenterOf(thing: unknown): ((results: never[]) => View[]) | undefined {
  const kind = (thing as { kind?: unknown } | null | undefined)?.kind;
  return typeof kind === "string" && Object.hasOwn(presenters, kind) ? presenters[kind] : undefined;
}

function isEstimate(thing: unknown): thing is Estimate {
  const { value, error, fixed: _, ...rest } = Object(thing);
  return typeof value === "number" && typeof error === "number" && !(error < 0) && Object.keys(rest).length === 0;
}

/** The views of a result or a list of results, or nothing for a value that is not ours. */
export function present(thing: unknown): View[] | undefined {
  const things: unknown[] = Array.isArray(thing) ? thing.flat() : [thing];
  if (things.length === 0) return undefined;
  if (things.every(isEstimate)) return [things.map((estimate) => formatEstimate(estimate)).join("\n")];
  const chosen = things.map(presenterOf);
  if (chosen.includes(undefined)) return undefined;
  if (new Set(chosen).size === 1) return chosen[0]?.(things as never[]);
  return things.flatMap((each) => present(each) ?? []);
}
