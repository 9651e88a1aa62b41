import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Only a guard against a hang: tests that start the command must also pass on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
