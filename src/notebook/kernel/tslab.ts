// The kernel is built from tslab's own compiler, executor and server. These are internals: tslab is pinned exactly.
import { createRequire } from "node:module";
import type TypeScript from "@tslab/typescript-for-tslab";

/** Finds packages as tslab does. Unlike `import`, it does not scan the compiler's 9 MB for named exports. */
export const requireAsTslab: NodeJS.Require = createRequire(createRequire(import.meta.url).resolve("tslab"));

/** The version of TypeScript that compiles cells. */
export const ts: typeof TypeScript = requireAsTslab("@tslab/typescript-for-tslab");
