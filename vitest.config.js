import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["scripts/bundle-threads.js"],
    setupFiles: ["test/support/seed.ts", "test/support/shaper.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
