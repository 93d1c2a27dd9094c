import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { contentSecurityPolicy, offlineApp } from './scripts/site.ts';

export default defineConfig({
  // Relative URLs let dist/ work from any sub-path.
  base: './',
  plugins: [react(), contentSecurityPolicy(), offlineApp()],
  worker: {
    format: 'es',
    // Shared code gets a chunk of its own, as Safari runs a worker's entry again if another chunk imports it.
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [{ name: 'core', tags: ['$initial'], test: (id) => !/workers\/\w+\.ts$/.test(id) }],
        },
      },
    },
  },
  // The map and the charts are large, and load only with their views.
  build: { license: { fileName: 'licenses.md' }, chunkSizeWarningLimit: 1500 },
  test: { include: ['{src,scripts}/**/*.test.ts'], testTimeout: 120_000 },
});
