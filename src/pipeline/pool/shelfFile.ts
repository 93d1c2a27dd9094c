/** A scratch file in the browser's own storage, for one engine's shelf. */
import type { ShelfFile } from '../../base/shelf';

const FOLDER = 'tripbook-scratch';

/** `undefined` where the browser has no such storage, or denies it. */
export async function openShelfFile(): Promise<ShelfFile | undefined> {
  try {
    const root = await navigator.storage.getDirectory();
    const folder = await root.getDirectoryHandle(FOLDER, { create: true });
    // A tab gets no chance to tidy up when it closes. The files of tabs that are still open refuse to go.
    for await (const name of folder.keys()) await folder.removeEntry(name).catch(() => undefined);
    const file = await folder.getFileHandle(crypto.randomUUID(), { create: true });
    return await (
      file as unknown as { createSyncAccessHandle(): Promise<ShelfFile> }
    ).createSyncAccessHandle();
  } catch {
    return undefined;
  }
}
