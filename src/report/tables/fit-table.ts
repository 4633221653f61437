import type { Fit, Parameter } from "../../fitting/fit-result.js";
import { InputError, refuseUnknownOptions, suggestion } from "../../host/input-error.js";
import { literal, symbolLabel } from "../text/label.js";
import { asFraction } from "../text/numbers.js";
import { type Cell, type ColumnOptions, type Table, type TableStyle, table, tableStyleOptions } from "./table.js";

export interface FitTableOptions extends TableStyle {
  /** The parameters to show, in order. Default: all, in order of appearance. */
  readonly parameters?: readonly string[];
  /** Headers for parameters and observables, such as `{ O0: "$P_{B0}$" }`. By default `pc` is $p_c$, and so on. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Shows each fit's p-value. Default true. */
  readonly pValue?: boolean;
}

function parameterCell(parameter: Parameter | undefined, converged: boolean): Cell {
  if (parameter === undefined) return null;
  const { value, error, fixed } = parameter;
  if (fixed) {
    const fraction = asFraction(value);
    return fraction ? { label: `$${fraction}$`, value } : { value, error: 0 };
  }
  // Where the search stopped is not an estimate, and must not be copied into a paper as one.
  return converged && Number.isFinite(value) ? { value, error } : { label: "?" };
}

function goodnessCell({ chi2, df, converged }: Fit): string {
  if (!converged || !Number.isFinite(chi2)) return "failed";
  const [mantissa, exponent] = chi2.toExponential(1).split("e");
  const isModerate = chi2 === 0 || (chi2 >= 0.05 && chi2 < 1e6);
  return `$${isModerate ? chi2.toFixed(1) : `${mantissa}{\\times}10^{${Number(exponent)}}`}/${df}$`;
}

function pValueCell({ pValue: value, converged }: Fit): Cell {
  if (!converged || !Number.isFinite(value)) return null;
  return { label: value < 0.001 ? "$<0.001$" : `$${value.toFixed(value < 0.01 ? 3 : 2)}$`, value };
}

const warningsOf = (fit: Fit): readonly string[] =>
  fit.converged || fit.warnings.length > 0 ? fit.warnings : ["The fit did not converge."];

/** a to z, then aa, ab, ... */
const noteMark = (index: number): string =>
  (index >= 26 ? noteMark(Math.floor(index / 26) - 1) : "") + String.fromCharCode(97 + (index % 26));

const superscript = (marks: readonly string[]): string => `{}^{\\mathrm{${marks.join(",")}}}`;

/**
 * Makes a table like the paper's Tables I and III, with a row for each fit. The fits may differ in ansatz and observable.
 * Fixed values have no error, and parameters that an ansatz lacks are a dash. A fit's warnings become footnotes, and a
 * fit that failed shows no estimates.
 *
 * @param fits A fit, or lists of them, such as several scans.
 * @throws InputError if there is no fit, or `parameters` names one that no fit has.
 * @example
 * fitTable(scanLmin(points, form, { Lmin: [5, 6, 8] }), { caption: "Fits of $P_B$." });
 */
export function fitTable(fits: Fit | readonly (Fit | readonly Fit[])[], options: FitTableOptions = {}): Table {
  refuseUnknownOptions("fitTable", options, [...tableStyleOptions, "parameters", "headers", "pValue"]);
  const list = [fits].flat(2) as Fit[];
  if (list.length === 0 || list.some((fit) => fit?.kind !== "fit")) {
    throw new InputError("fitTable needs a fit, or a list of fits.");
  }
  const { parameters, headers = {}, pValue = true, notes = [], ...style } = options;
  const known = [...new Set(list.flatMap((fit) => Object.keys(fit.parameters)))];
  const unknown = parameters?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`No fit has a parameter "${unknown}".${suggestion(unknown, known)}`);
  const headerOf = (name: string): string => (Object.hasOwn(headers, name) ? headers[name] : symbolLabel(name));
  const warnings = [...new Set(list.flatMap(warningsOf))];
  const marked = (fit: Fit): Cell => {
    const marks = warningsOf(fit).map((warning) => noteMark(warnings.indexOf(warning)));
    const label = goodnessCell(fit);
    return { label: marks.length === 0 ? label : `${label}$${superscript(marks)}$`.replace("$$", "\\,") };
  };

  const columns: [name: string, options: ColumnOptions, cell: (fit: Fit) => Cell][] = [];
  if (new Set(list.map((fit) => fit.observable)).size > 1) {
    const label = ({ observable }: Fit): Cell => (observable ? { label: headerOf(observable) } : null);
    columns.push(["observable", { header: "Obs." }, label]);
  }
  if (list.some((fit) => fit.Lmin !== null)) columns.push(["Lmin", { header: headerOf("Lmin") }, (fit) => fit.Lmin]);
  columns.push(
    ["chi2/df", { header: "$\\chi^2$/DF", only: "print" }, marked],
    ["chi2", { only: "csv" }, (fit) => fit.chi2],
    ["df", { only: "csv" }, (fit) => fit.df],
    ["p-value", { header: "$p$-value", only: pValue ? undefined : "csv" }, pValueCell],
  );
  for (const name of parameters ?? known) {
    const cell = (fit: Fit): Cell =>
      parameterCell(Object.hasOwn(fit.parameters, name) ? fit.parameters[name] : undefined, fit.converged);
    columns.push([name, { header: headerOf(name) }, cell]);
  }
  columns.push(
    ["ansatz", { only: "csv" }, (fit) => fit.ansatz],
    ["converged", { only: "csv" }, (fit) => fit.converged],
    ["warnings", { only: "csv" }, (fit) => warningsOf(fit).join(" ")],
  );

  // Keyed by position, since a parameter may be called "df".
  const made = table(
    list.map((fit) => columns.map(([, , cell]) => cell(fit))),
    {
      ...style,
      columns: Object.fromEntries(columns.map(([, column], index) => [index, column])),
      notes: [
        ...warnings.map((warning, index) => `$${superscript([noteMark(index)])}$ ${literal(warning)}`),
        ...[notes].flat(),
      ],
    },
  );
  return {
    ...made,
    columns: made.columns.map((column, index) => ({ ...column, name: columns[index][0] })),
    rules: list.flatMap((fit, index) => (index > 0 && fit.observable !== list[index - 1].observable ? [index] : [])),
  };
}
