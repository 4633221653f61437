import type { Command } from "commander";
import { example } from "./arguments.js";

export function addInit(program: Command): void {
  program
    .command("init")
    .description("make a workspace with a starter notebook, the paper's notebooks and their data")
    .argument("<dir>", "a new or existing folder; nothing in it is overwritten")
    .addHelpText("after", example("critpoly init my-paper"))
    .action(async (folder: string) => {
      const { initWorkspace } = await import("../notebook/workspace.js");
      const { made, kept } = initWorkspace(folder);
      const listed = kept.length > 5 ? `${kept.slice(0, 5).join(", ")} and ${kept.length - 5} more` : kept.join(", ");
      if (kept.length > 0) console.log(`Kept what was already there: ${listed}.`);
      console.log(`Made ${made.length} files in ${folder}. There, try "npx critpoly run" or "npx critpoly lab".`);
    });
}
