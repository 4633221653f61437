import type { Command } from "commander";
import type { ThresholdOptions } from "../threshold/threshold.js";
import { example, modelHelp, numberArgument } from "./arguments.js";
import { printJson, printWarnings } from "./print.js";

export function addThreshold(program: Command): void {
  program
    .command("threshold")
    .description("find a model's threshold, with an error that includes the finite-size bias")
    .argument("<model>", modelHelp)
    .option("--time <t>", "how long to run: 30s, 5min, 2h", "60s")
    .option("--seed <n>", "the random stream (default: 1)", numberArgument)
    .option("--threads <n>", "(default: one for each core)", numberArgument)
    .option("--json", "print JSON")
    .addHelpText("after", example("critpoly threshold bond:kagome --time 30s"))
    .action(async (model: string, { json, ...options }: ThresholdOptions & { json?: boolean }) => {
      const { threshold } = await import("../threshold/threshold.js");
      const { thresholdTables } = await import("../report/tables/threshold-tables.js");
      const { printTables } = await import("./print-tables.js");
      const result = await threshold(model, options);
      if (!json) return printTables(...thresholdTables(result));
      printWarnings(result.warnings);
      const zeros = result.zeros.rows.map(({ L, y, err, samples }) => ({ L, samples, zero: { value: y, error: err } }));
      printJson({ model: result.model, threshold: result.threshold, zeros, warnings: result.warnings });
    });
}
