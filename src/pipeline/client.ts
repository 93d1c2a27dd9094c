/** The page's end of the engine, which runs in a worker. */
import { proxy } from 'comlink';
import type { Engine } from './engine';
import { poolSize } from './pool/pool';
import { connect } from './pool/webWorkers';

export type EngineClient = Engine;

/** The first message to the engine's worker, which it needs before it can start. */
export interface EngineStart {
  workers: number;
  /** In bytes. */
  memoryLimit: number;
}

/** In megabytes. A worker's heap, which holds under half of this, ends at about 4,000, and the rest of the machine needs its share. */
function usualMemory(): number {
  const gigabytes = (navigator as { deviceMemory?: number }).deviceMemory ?? 6;
  return Math.min(500 * gigabytes, 4000);
}

export interface EngineOptions {
  /** The size of the pool; by default, one worker a core. */
  workers?: number;
  /** In megabytes: about how much what is open may take. By default it follows the machine's memory. */
  memory?: number;
  onDeath(message: string): void;
}

export function connectEngine({ workers, memory, onDeath }: EngineOptions): EngineClient {
  const worker = new Worker(new URL('../../workers/engine.ts', import.meta.url), { type: 'module' });
  worker.postMessage({
    workers: poolSize(workers, navigator.hardwareConcurrency || 2),
    memoryLimit: (memory || usualMemory()) * 1e6,
  } satisfies EngineStart);
  const { remote, died, terminate } = connect<Engine>(worker);
  void died.then((cause) => {
    terminate();
    onDeath(`Tripbook’s main worker died: ${cause}.`);
  });
  // Callbacks cannot be cloned, so they cross as proxies.
  return new Proxy({} as EngineClient, {
    get: (_, method: keyof Engine | 'then') =>
      method === 'then'
        ? undefined
        : (...given: unknown[]): unknown =>
            (remote[method] as (...values: unknown[]) => unknown)(
              ...given.map((value) => (typeof value === 'function' ? proxy(value) : value)),
            ),
  });
}
