import type TypeScript from "@tslab/typescript-for-tslab";
import type { Executor } from "tslab/dist/executor.js";
import { ts } from "./tslab.js";

const joined = (parts: readonly TypeScript.SymbolDisplayPart[] = []): string => parts.map(({ text }) => text).join("");

/** The position of the name of the innermost function whose brackets hold `position`. */
function calleeAround(code: string, position: number): number | undefined {
  let found: number | undefined;
  const visit = (node: TypeScript.Node): void => {
    if (node.pos > position || node.end < position) return;
    if (ts.isCallExpression(node) && node.arguments.pos <= position) found = node.expression.end - 1;
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest));
  return found;
}

/** The type and the documentation of the name at the cursor, or else of the function that is being called there. */
export function helpAt(executor: Executor, code: string, position: number): string | undefined {
  let info: TypeScript.QuickInfo | undefined = executor.inspect(code, position);
  const callee = calleeAround(code, code.slice(0, position).trimEnd().length);
  if (!info?.displayParts?.length && callee !== undefined) info = executor.inspect(code, callee);
  if (!info?.displayParts?.length) return undefined;
  // Jupyter's tooltip shows only a few lines, and that a name was imported is not worth one of them.
  const signature = joined(info.displayParts).replace(/^\(alias\) |\nimport \w+$/g, "");
  const tags = (info.tags ?? []).map(({ name, text }) => `@${name} ${joined(text)}`);
  return [signature, joined(info.documentation), tags.join("\n")].filter(Boolean).join("\n\n");
}
