/** The page's engine, with worker threads for its pool. */
import { availableParallelism } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { scratch } from '../base/scratch';
import { DEFAULT_SETTINGS, type InputFile, type Overview, type Settings } from '../pipeline/api';
import { createEngine, type Engine } from '../pipeline/engine';
import { Pool, poolSize, type PoolWorker } from '../pipeline/pool/pool';
import type { Tasks } from '../pipeline/pool/tasks';
import { JoinedBlob, passFilesByRange } from './fileBlob';
import { holdingArguments } from './leases';
import { clearProgress, showProgress } from './terminal';

/** The build puts it beside this code. */
const THREAD_SCRIPT = 'thread.js';
/** The rest of the heap is for garbage and for writing the output. */
const USABLE_SHARE = 0.75;

function spawn(): PoolWorker {
  // The temporary files that a thread makes must outlive it.
  const worker = new Worker(new URL(THREAD_SCRIPT, import.meta.url), { trackUnmanagedFds: false });
  return {
    tasks: holdingArguments(wrap<Tasks>(nodeEndpoint(worker))),
    died: new Promise((resolve) => worker.once('error', (error: Error) => resolve(error.message))),
    terminate: () => void worker.terminate(),
  };
}

export async function openInEngine(
  files: InputFile[],
  settings: Partial<Settings>,
  workers: number | undefined,
): Promise<{ engine: Engine; overview: Overview }> {
  passFilesByRange();
  scratch.join = (parts) => new JoinedBlob(parts);
  const memoryLimit = USABLE_SHARE * getHeapStatistics().heap_size_limit;
  const engine = createEngine(new Pool(poolSize(workers, availableParallelism()), spawn), { memoryLimit });
  await engine.configure({ ...DEFAULT_SETTINGS, ...settings });
  return { engine, overview: await engine.open(files, showProgress).finally(clearProgress) };
}
