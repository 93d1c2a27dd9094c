/** Frees a temporary file once no blob of it is left, as a browser does. Only the main thread keeps count. */
import { closeSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

const leases = new Map<number, WeakRef<object>>();
const closer = new FinalizationRegistry((descriptor: number) => {
  leases.delete(descriptor);
  closeSync(descriptor);
});

/** The collector does not know that a few bytes stand for gigabytes of disk, and might not run for hours. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/** The file stays open while anything refers to what this gives. */
export function leaseOn(descriptor: number): object | undefined {
  if (!isMainThread) return undefined;
  const known = leases.get(descriptor)?.deref();
  if (known) return known;
  const lease = {};
  leases.set(descriptor, new WeakRef(lease));
  closer.register(lease, descriptor);
  if (leases.size > 1) setTimeout(collectGarbage);
  return lease;
}

/** A thread gets only the ranges of its files, so the blobs themselves are held here until it answers. */
export function holdingArguments<Remote extends object>(remote: Remote): Remote {
  const held = new Set<unknown[]>();
  return new Proxy({} as Remote, {
    get:
      (_, name) =>
      (...given: unknown[]) => {
        held.add(given);
        const method = remote[name as keyof Remote] as (...given: unknown[]) => Promise<unknown>;
        return method(...given).finally(() => held.delete(given));
      },
  });
}
