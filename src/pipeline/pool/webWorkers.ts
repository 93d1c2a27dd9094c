/** Talking to Web Workers, and noticing when one is gone. */
import { expose, type Remote, wrap } from 'comlink';

const HELD = 'tripbook-lock';

/**
 * The first time that a thread gives away a buffer with several views, V8 discards all the code that it has
 * compiled for typed arrays. So that is done before there is any.
 */
function transferOnce(): void {
  const buffer = new ArrayBuffer(1);
  structuredClone([new Uint8Array(buffer), new DataView(buffer)], { transfer: [buffer] });
}

/**
 * Serves an API from inside a worker. A worker that is killed sends no event, so it also holds a lock for
 * life: whoever waits for that lock learns of its death.
 */
export function serve(api: unknown): void {
  transferOnce();

  expose(api);
  // Locks exist only in secure contexts. Elsewhere only errors are noticed.
  if (!('locks' in navigator)) return;
  const name = crypto.randomUUID();
  navigator.locks
    .request(name, () => {
      postMessage({ [HELD]: name });
      return new Promise(() => undefined);
    })
    .catch(() => undefined);
}

export interface Connection<Api> {
  remote: Remote<Api>;
  /** Resolves, with the cause, if the worker stops before `terminate` is called. */
  died: Promise<string>;
  terminate(): void;
}

export function connect<Api>(worker: Worker): Connection<Api> {
  let dismissed = false;
  const died = new Promise<string>((resolve) => {
    const report = (cause: string): void => {
      if (!dismissed) resolve(cause);
    };
    worker.addEventListener('error', (event) => {
      // Left alone, the error would also be raised in the worker that started this one.
      event.preventDefault();
      report(event.message || 'its script could not be loaded');
    });
    worker.addEventListener('messageerror', () => report('its answer could not be received'));
    worker.addEventListener('message', ({ data }: MessageEvent<Record<string, string> | null>) => {
      if (data?.[HELD]) void navigator.locks.request(data[HELD], () => report('it was stopped'));
    });
  });
  return {
    remote: wrap<Api>(worker),
    died,
    terminate(): void {
      dismissed = true;
      worker.terminate();
    },
  };
}
