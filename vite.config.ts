import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { licenses } from './scripts/licenses.ts';
import { practiceFiles } from './scripts/practice.ts';
import { contentSecurityPolicy, offlineApp } from './scripts/site.ts';

const licenseList = licenses();

export default defineConfig({
  // Relative URLs let dist/ work from any sub-path.
  base: './',
  plugins: [
    react(),
    practiceFiles(),
    contentSecurityPolicy(),
    licenseList.gather(),
    licenseList.write(),
    offlineApp(),
  ],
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
  test: {
    include: ['{src,scripts}/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    // Node runs the modules itself. Vite's runner reads every imported name through a getter, which hot loops pay for.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ['--import', 'tsx'],
    // On Node 20, Vitest reports each import to its watcher, and takes one still unanswered at a file's end for a fault.
    onUnhandledError: ({ message }) => !message.includes('"ensureModuleGraphEntry" was pending'),
    // Files share a process, so the engine is loaded and compiled once. Whatever a test replaces is put back.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
  },
});
