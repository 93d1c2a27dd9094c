import type { EngineStart } from '../src/pipeline/client';
import { createEngine } from '../src/pipeline/engine';
import { Pool, type PoolWorker } from '../src/pipeline/pool/pool';
import { openShelfFile } from '../src/pipeline/pool/shelfFile';
import type { Tasks } from '../src/pipeline/pool/tasks';
import { connect, serve } from '../src/pipeline/pool/webWorkers';

function spawn(): PoolWorker {
  const { remote, died, terminate } = connect<Tasks>(
    new Worker(new URL('./pool.ts', import.meta.url), { type: 'module' }),
  );
  return { tasks: remote, died, terminate };
}

function start({ data: { workers, memoryLimit } }: MessageEvent<EngineStart>): void {
  const pool = new Pool(workers, spawn);
  pool.warmUp();
  serve(createEngine(pool, { memoryLimit, shelfFile: openShelfFile() }));
}

addEventListener('message', start, { once: true });
