import { csvLine } from "../text/escape.js";
import { markupToText } from "../text/label.js";
import type { Figure, PlotlyObject } from "./figure.js";
import { flatMaths, withoutTex } from "./labels.js";

function kindOf({ mode = "markers", fill, meta }: PlotlyObject): string {
  if (meta?.kind) return meta.kind;
  if (fill === "toself") return "outline";
  return mode.includes("markers") ? "points" : mode.includes("lines") ? "curve" : "text";
}

const panelLetter = (axis = "x"): string => String.fromCharCode(96 + (Number.parseInt(axis.slice(1), 10) || 1));

/** Every number that the figure draws, one row for each point, in full precision. */
export function figureCsv(figure: Figure): string {
  const { data, layout } = withoutTex(figure, flatMaths);
  const nameOf = ({ name }: PlotlyObject, index: number): string => markupToText(name ?? "") || `series ${index + 1}`;
  const points = data.flatMap((trace, index) =>
    (trace.y ?? []).map((y: number | null, at: number) => [
      panelLetter(trace.xaxis),
      nameOf(trace, index),
      kindOf(trace),
      (trace.meta?.trueX ?? trace.x)?.[at],
      y,
      trace.error_y?.array?.[at],
      trace.error_x?.array?.[at],
      trace.meta?.radii?.[at],
    ]),
  );
  /** Half the width of the shading that belongs to a reference line. */
  const errorOf = ({ legendrank, xref }: PlotlyObject, direction: string): number | undefined => {
    const shade = layout.shapes.find(
      (other: PlotlyObject) => other.type === "rect" && other.legendrank === legendrank && other.xref === xref,
    );
    return shade && Number(((shade[`${direction}1`] - shade[`${direction}0`]) / 2).toPrecision(6));
  };
  const lines = (layout.shapes ?? []).flatMap((shape: PlotlyObject, index: number) => {
    const start = [panelLetter(shape.xref), nameOf(shape, data.length + index)];
    if (shape.type !== "line") return [];
    if (shape.xref?.endsWith("domain")) return [[...start, "horizontal", null, shape.y0, errorOf(shape, "y")]];
    return shape.yref?.endsWith("domain") ? [[...start, "vertical", shape.x0, null, null, errorOf(shape, "x")]] : [];
  });
  const header = [
    "panel",
    "series",
    "kind",
    "x",
    "y",
    "err",
    "x_err",
    ...(data.some(({ meta }) => meta?.radii) ? ["radius"] : []),
  ];
  return [header, ...points, ...lines].map((row) => csvLine(header.map((_, column) => row[column]))).join("");
}

/** The figure for Plotly in a browser with no MathJax: roots and fractions are written on one line. */
export function browserFigure(figure: Figure): Figure {
  const copy = withoutTex(figure, flatMaths);
  delete copy.layout.meta?.choices;
  return copy;
}

/** As `browserFigure`, and with no ticks fixed in place on linear axes, so that a zoomed plot still has some. */
export function zoomableFigure(figure: Figure): Figure {
  const copy = browserFigure(figure);
  copy.data = copy.data.map((trace) => (trace.visible === false ? { ...trace, x: [], y: [], meta: undefined } : trace));
  for (const [name, axis] of Object.entries(copy.layout)) {
    if (!/^[xy]axis\d*$/.test(name) || axis.type === "log") continue;
    delete axis.minor;
    // Plotly rounds a step up by as much as 2.5 times, so fewer than five could leave a single tick.
    if (axis.nticks) axis.nticks = Math.max(5, axis.nticks);
    if (axis.tickmode !== "array" || axis.ticktext?.some((text: string) => /[a-z]/i.test(markupToText(String(text)))))
      continue;
    Object.assign(axis, { tickmode: "auto", nticks: 5, exponentformat: "power" });
  }
  return copy;
}
