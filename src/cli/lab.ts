import type { Command } from "commander";
import { example, numberArgument } from "./arguments.js";

export function addLab(program: Command): void {
  program
    .command("lab")
    .description("open this folder in JupyterLab or Notebook, with the critpoly kernel")
    .argument("[jupyter-argument...]", "passed to Jupyter, after --")
    .option("--port <n>", "the port on 127.0.0.1 (default: Jupyter's)", numberArgument)
    .option("--no-browser", "only print the address, as for an SSH tunnel")
    .addHelpText("after", example("critpoly lab", "critpoly lab --no-browser --port 8890"))
    .action(async (jupyterArguments: string[], options: { port?: number; browser: boolean }) => {
      const { openLab } = await import("../notebook/lab.js");
      process.exitCode = await openLab({ ...options, jupyterArguments });
    });
}
