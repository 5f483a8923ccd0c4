import { defineConfig } from 'vitest/config';

// Tests that import source directly load deferred modules at once.
const ignoreDefer = {
  name: 'ignore-defer',
  enforce: 'pre',
  transform: (source) => source.replace(/^import defer \*/gm, 'import *'),
};

export default defineConfig({
  plugins: [ignoreDefer],
  test: { include: ['tests/**/*.test.ts'], testTimeout: 70_000 },
});
