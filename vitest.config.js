import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous, because some tests start processes or a browser on a small machine. No test measures time.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
