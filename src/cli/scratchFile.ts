/** Large unpacked archives and downloads, in temporary files. */
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Keeper } from '../base/scratch';
import { formatBytes } from '../base/units';
import { FileBlob } from './fileBlob';
import { causeOf } from './systemError';

/** An hour of most feeds fits, and is not worth the disk's time. */
const LARGEST_IN_MEMORY = 128 << 20;

/** Without a name, the file is gone when the process ends, however it ends. */
function openNameless(): number {
  const path = join(tmpdir(), `tripbook-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

export const keepOnDisk: Keeper = async (chunks) => {
  const held: Uint8Array<ArrayBuffer>[] = [];
  let file: number | undefined;
  let length = 0;
  function write(parts: Uint8Array[]): void {
    try {
      file ??= openNameless();
      for (const part of parts) writeFileSync(file, part);
    } catch (error) {
      const problem = `${tmpdir()} did not take the first ${formatBytes(length)} of it (${causeOf(error)})`;
      // With a cause, only that would be told.
      // eslint-disable-next-line preserve-caught-error
      throw new Error(`${problem}. Set TMPDIR to a folder with more room`);
    }
  }
  try {
    for await (const chunk of { [Symbol.asyncIterator]: () => chunks }) {
      length += chunk.length;
      if (length <= LARGEST_IN_MEMORY) held.push(new Uint8Array(chunk));
      else write([...held.splice(0), chunk]);
    }
  } catch (error) {
    if (file !== undefined) closeSync(file);
    throw error;
  }
  return file === undefined ? new Blob(held) : new FileBlob({ file, start: 0, length });
};
