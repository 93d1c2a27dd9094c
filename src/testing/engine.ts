import { DEFAULT_SETTINGS, type InputFile, type Settings } from '../pipeline/api';
import { createEngine, type EngineOptions } from '../pipeline/engine';
import { Pool } from '../pipeline/pool/pool';
import { TASKS } from '../pipeline/pool/tasks';
import { parseCsv } from './csv';

export { parseCsv };

export interface TestEngineOptions extends EngineOptions {
  workers?: number;
  settings?: Partial<Settings>;
}

/** The real engine, with its pool's tasks run on this thread. */
export function testEngine({ workers = 2, ...options }: TestEngineOptions = {}) {
  const pool = new Pool(workers, () => ({ tasks: TASKS, died: new Promise(() => {}), terminate() {} }));
  return createEngine(pool, options);
}

export const fileOf = (path: string, content: Uint8Array | string): InputFile => ({
  path,
  blob: new Blob([content as BlobPart]),
});

export const filesOf = (snapshots: Iterable<{ name: string; bytes: Uint8Array }>) =>
  Array.from(snapshots, ({ name, bytes }) => fileOf(name, bytes));

/** Opens files in a new engine, and gives its overview and downloads. */
export async function openFiles(files: InputFile[], options?: TestEngineOptions) {
  const engine = testEngine(options);
  await engine.configure({ ...DEFAULT_SETTINGS, ...options?.settings });
  const overview = await engine.open(files);
  const text = async (name: string) => (await engine.download(name)).text();
  const csv = async (name: string) => parseCsv(await text(name));
  return { engine, overview, text, csv };
}
