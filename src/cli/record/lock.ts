/** Keeps two recorders out of one feed's folder, where each would pack away the other's files. */
import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** Tripbook passes over names that begin like this, as it does over macOS's own. */
export const UNSEEN = '._';
/** How often a lock is touched. One that missed several was left by a process whose number is in use again. */
export const HEARTBEAT_SECONDS = 10;
const STALE_SECONDS = 6 * HEARTBEAT_SECONDS;

export interface Lock {
  touch(): Promise<void>;
  release(): Promise<void>;
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export async function lockFolder(folder: string): Promise<Lock> {
  const path = join(folder, `${UNSEEN}lock`);
  const create = (): Promise<void> => writeFile(path, String(process.pid), { flag: 'wx' });
  const release = (): Promise<void> => rm(path, { force: true });
  await create().catch(async (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
    const [pid, { mtimeMs }] = [Number(await readFile(path, 'utf8')), await stat(path)];
    if (isRunning(pid) && Date.now() - mtimeMs < 1000 * STALE_SECONDS)
      throw new Error(`process ${pid} is recording into it`);
    await release().then(create);
  });
  return { release, touch: () => utimes(path, new Date(), new Date()).catch(create) };
}
