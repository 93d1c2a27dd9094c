import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { licenses } from './scripts/licenses.ts';
import { contentSecurityPolicy, offlineApp } from './scripts/site.ts';

const licenseList = licenses();

export default defineConfig({
  // Relative URLs let dist/ work from any sub-path.
  base: './',
  plugins: [react(), contentSecurityPolicy(), licenseList.gather(), licenseList.write(), offlineApp()],
  worker: {
    format: 'es',
    plugins: () => [licenseList.gather()],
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
  build: { chunkSizeWarningLimit: 1500 },
  test: { include: ['{src,scripts}/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
});
