export { type CrossingPlotOptions, crossingPlot } from "./figures/crossing-plot.js";
export type { Drawing } from "./figures/drawing.js";
export type { Figure } from "./figures/figure.js";
export {
  collapsePlot,
  profilePlot,
  type ResidualPlotOptions,
  residualPlot,
  type StabilityPlotOptions,
  stabilityPlot,
} from "./figures/fit-plots.js";
export { type ConfigurationPlotOptions, cellPlot, configurationPlot } from "./figures/model-plots.js";
export { type NetworkPlotOptions, networkPlot } from "./figures/network-plot.js";
export { type PanelsOptions, panels } from "./figures/panels.js";
export { type PlotOptions, plot } from "./figures/plot.js";
export type { Series } from "./figures/series.js";
export { save } from "./save.js";
export { type FitTableOptions, fitTable } from "./tables/fit-table.js";
export { formatTable } from "./tables/format-table.js";
export { type Cell, type Table, type TableOptions, table } from "./tables/table.js";
export { type EstimateFormat, formatEstimate } from "./text/numbers.js";
