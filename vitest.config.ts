import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['**/*.test.ts'],
    exclude: ['node_modules', 'dist', 'test_out'],
    globalSetup: 'test/bundled-command.ts',
    setupFiles: 'test/plain-environment.ts',
    // Tests drive real toolchains. These limits only stop a hang; they measure nothing.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    maxWorkers: 2,
  },
});
