export { type FitTableOptions, fitTable } from "./tables/fit-table.js";
export { formatTable } from "./tables/format-table.js";
export { type Cell, type Table, type TableOptions, table } from "./tables/table.js";
export { type EstimateFormat, formatEstimate } from "./text/numbers.js";
