/** Turns the command's arguments into what a drop on the page would give. */
import { createReadStream, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { download } from '../base/download';
import { fileNameIn, parseUrl } from '../base/url';
import type { InputFile } from '../pipeline/api';
import { FileBlob } from './fileBlob';
import { keepOnDisk } from './scratchFile';
import { causeOf } from './systemError';
import { say } from './terminal';

/** A file, a pipe, every file below a folder, or an http(s) address. */
export async function inputsAt(given: string): Promise<InputFile[]> {
  try {
    if (/^https?:\/\//i.test(given)) return [await fetchFile(given)];
    const path = basename(resolve(given));
    const stats = statSync(given);
    if (!stats.isFile() && !stats.isDirectory())
      return [{ path, blob: await keepOnDisk(createReadStream(given)[Symbol.asyncIterator]()) }];
    const files = filesBelow(resolve(given), path, []);
    if (files.length === 0) throw new Error('the folder holds no files');
    return files;
  } catch (error) {
    throw new Error(`${given} cannot be read: ${causeOf(error)}.`, { cause: error });
  }
}

async function fetchFile(address: string): Promise<InputFile> {
  const url = parseUrl(address);
  if (!url) throw new Error('it is not a valid web address');
  return { path: fileNameIn(url), blob: await keepOnDisk((await download({ url, headers: [] })).chunks) };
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
