import { type Command, InvalidArgumentError } from "commander";
import { example, numberArgument } from "./arguments.js";

function settingArgument(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as name=value.");
  return new Map([...earlier, [text.slice(0, at).trim(), text.slice(at + 1)]]);
}

export function addRun(program: Command): void {
  program
    .command("run")
    .description("execute notebooks, with no Python, and build out/index.html")
    .argument("[notebook...]", "notebooks, or folders of them (default: notebooks/)")
    .option(
      "--set <name=value>",
      'override a name in the cell tagged "parameters"; the run goes to out/',
      settingArgument,
    )
    .option("--jobs <n>", "notebooks to run at once (default: one for each core)", numberArgument)
    .addHelpText("after", example("critpoly run", "critpoly run notebooks/start-here.ipynb --set samples=1e6"))
    .action(async (paths: string[], options: { set?: Map<string, string>; jobs?: number }) => {
      const { runNotebooks } = await import("../notebook/runner/run.js");
      if (!(await runNotebooks(paths, { settings: options.set, jobs: options.jobs }))) process.exitCode = 1;
    });
}
