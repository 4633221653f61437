import { defineConfig } from "vitest/config";

// Time-outs only catch hangs: speed is measured by the benchmarks, never by tests.
const patience = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/system/**"], ...patience } },
      { test: { name: "system", include: ["test/system/**/*.test.ts"], ...patience } },
    ],
  },
});
