/** Adds the feeds that the engine warms up on to the site. Simulating them in the page would take longer than opening them. */
import { tsImport } from 'tsx/esm/api';
import type { Plugin } from 'vite';

/** It exports their addresses: none on the development server. */
const MODULE = 'virtual:practice-files';

export const practiceFiles = (): Plugin => ({
  name: 'practice-files',
  resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
  async load(id) {
    if (id !== `\0${MODULE}`) return undefined;
    if (this.environment.mode !== 'build') return 'export default [];';
    const { PRACTICE_STYLES, practiceFile } = await tsImport('../src/simulator/practice.ts', import.meta.url);
    const addresses: string[] = [];
    for (const style of PRACTICE_STYLES) {
      const source = new Uint8Array(await (await practiceFile(style)).arrayBuffer());
      const reference = this.emitFile({ type: 'asset', name: `practice-${style}.zip`, source });
      addresses.push(`import.meta.ROLLUP_FILE_URL_${reference}`);
    }
    return `export default [${addresses.join(', ')}];`;
  },
});
