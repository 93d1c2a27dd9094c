import { defineConfig } from 'vite';

/** The command is bundled whole, so that the package installs nothing else. */
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist-cli',
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: { tripbook: 'src/cli/main.ts', thread: 'src/cli/thread.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
