/** A scratch file in the browser's own storage, for one engine's shelf. */
import type { ShelfFile } from '../../base/shelf';

const FOLDER = 'tripbook-scratch';

type Handle = ShelfFile & { close(): void };

/** A file on disk takes a twentieth of this. A private window keeps its files in another process's memory, and takes five times as long. */
const PROBE = { reads: 40, mostMs: 2, tries: 3 };

function isOnDisk(file: ShelfFile): boolean {
  const byte = new Uint8Array(1);
  for (let tries = 0; tries < PROBE.tries; tries++) {
    const start = performance.now();
    for (let reads = 0; reads < PROBE.reads; reads++) file.read(byte, { at: 0 });
    if (performance.now() - start <= PROBE.mostMs) return true;
  }
  return false;
}

/** `undefined` where the browser has no such storage, denies it, or would save no memory by it. */
export async function openShelfFile(): Promise<ShelfFile | undefined> {
  try {
    const root = await navigator.storage.getDirectory();
    const folder = await root.getDirectoryHandle(FOLDER, { create: true });
    // A tab gets no chance to tidy up when it closes. The files of tabs that are still open refuse to go.
    for await (const name of folder.keys()) await folder.removeEntry(name).catch(() => undefined);
    const file = await folder.getFileHandle(crypto.randomUUID(), { create: true });
    const handle = await (
      file as unknown as { createSyncAccessHandle(): Promise<Handle> }
    ).createSyncAccessHandle();
    if (isOnDisk(handle)) return handle;
    handle.close();
    return undefined;
  } catch {
    return undefined;
  }
}
