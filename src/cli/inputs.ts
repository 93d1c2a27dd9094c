/** Turns the command's arguments into what a drop on the page would give. */
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileNameIn } from '../base/url';
import type { InputFile } from '../pipeline/api';
import { FileBlob } from './fileBlob';
import { causeOf } from './systemError';
import { say } from './terminal';

/** A file, a pipe, every file below a folder, or an http(s) address. */
export async function inputsAt(given: string): Promise<InputFile[]> {
  try {
    if (/^https?:\/\//i.test(given)) return [await download(new URL(given))];
    const path = basename(resolve(given));
    const stats = statSync(given);
    if (!stats.isFile() && !stats.isDirectory()) return [{ path, blob: new Blob([readFileSync(given)]) }];
    const files = filesBelow(resolve(given), path, []);
    if (files.length === 0) throw new Error('the folder holds no files');
    return files;
  } catch (error) {
    // An address's query may hold a key, which does not belong in a log.
    const shown = given.replace(/^(https?:[^?]*)\?.*/i, '$1');
    throw new Error(`${shown} cannot be read: ${causeOf(error)}.`, { cause: error });
  }
}

async function download(url: URL): Promise<InputFile> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return { path: fileNameIn(url), blob: await response.blob() };
}

/** `above` holds the folders that led here, as links can form a circle. */
function filesBelow(file: string, path: string, above: readonly string[]): InputFile[] {
  const stats = statSync(file);
  if (stats.isFile()) return [{ path, blob: new FileBlob({ file, start: 0, length: stats.size }) }];
  const real = realpathSync(file);
  if (!stats.isDirectory() || above.includes(real)) return [];
  return readdirSync(file).flatMap((name) => {
    try {
      return filesBelow(join(file, name), `${path}/${name}`, [...above, real]);
    } catch (error) {
      say(`${path}/${name} is left out: ${causeOf(error)}.`);
      return [];
    }
  });
}
