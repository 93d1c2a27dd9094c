import { Engine } from '../src/pipeline/engine';
import { Pool } from '../src/pipeline/pool/pool';
import type { Tasks } from '../src/pipeline/pool/tasks';
import { connect, serve } from '../src/pipeline/pool/webWorkers';

// The page passes these as this worker's name.
const [size, memoryLimit] = self.name.split(' ').map(Number);
const pool = new Pool(size, () => {
  const { remote, died, terminate } = connect<Tasks>(
    new Worker(new URL('./pool.ts', import.meta.url), { type: 'module' }),
  );
  return { tasks: remote, died, terminate };
});
pool.warmUp();
serve(new Engine(pool, { memoryLimit }));
