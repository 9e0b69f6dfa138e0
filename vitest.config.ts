import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    // No test measures time, so these only end a hang, and must hold on a busy machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
