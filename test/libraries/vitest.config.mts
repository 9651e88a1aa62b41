import { defineConfig } from 'vitest/config';

// These compare us with real Python libraries. VIRTUAL_ENV names an environment with those of requirements.txt.
export default defineConfig({
  test: { include: ['test/libraries/*.check.ts'], testTimeout: 300_000 },
});
