import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { causeOf } from './systemError';

export const STANDARD_OUTPUT = '-';

const cannotWrite = (path: string, error: unknown): Error =>
  new Error(`${path} cannot be written: ${causeOf(error)}.`, { cause: error });

/** So that a long job does not fail only at its end. */
export function checkWritable(path: string): void {
  if (path === STANDARD_OUTPUT) return;
  try {
    if (existsSync(path) && statSync(path).isDirectory()) throw new Error('it is a folder');
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

export const isFolder = (path: string): boolean => path.endsWith('/') || path.endsWith(sep);

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** A file appears whole or not at all, so a batch runner never takes half of one for done. */
export async function write(path: string, blob: Blob): Promise<void> {
  const target = existsSync(path) && statSync(path).isFile() ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.part`;
  try {
    if (path === STANDARD_OUTPUT) await pipeline(blob.stream(), process.stdout, { end: false });
    else if (existsSync(path) && !statSync(path).isFile()) await writeFile(path, blob.stream());
    else await writeFile(draft, blob.stream()).then(() => rename(draft, target));
  } catch (error) {
    await rm(draft, { force: true });
    // A reader such as `head` has had all it wants.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw cannotWrite(path, error);
  }
}
