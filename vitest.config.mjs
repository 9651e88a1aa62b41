import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Only a guard against a hang: tests that start the command must also pass on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
