import { join } from "node:path";
import type { Command } from "commander";
import { example } from "./arguments.js";

export function addKernel(program: Command): void {
  program
    .command("kernel")
    .description("register the notebook kernel")
    .addHelpText("after", example("critpoly kernel install"))
    .command("install")
    .description("register the kernel for VS Code and for a Jupyter that you start yourself")
    .option("--prefix <dir>", "a conda or virtual environment to register it in (default: your user account)")
    .addHelpText("after", example("critpoly kernel install", "critpoly kernel install --prefix .venv"))
    .action(async ({ prefix }: { prefix?: string }) => {
      const { jupyterDataFolder, kernelIdentity, writeKernelSpec } = await import("../notebook/kernel-spec.js");
      const folder = await writeKernelSpec(prefix ? join(prefix, "share", "jupyter") : jupyterDataFolder());
      console.log(`Registered "${kernelIdentity.display_name}" in ${folder}`);
    });
}
