/**
 * A feed's folder. Each snapshot is a file of its own until its hour is packed, and every file appears whole or
 * not at all. So the folder can be opened, or the recorder killed, at any moment.
 */
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { groupBy } from '../../base/collections';
import { hourlyArchiveName, snapshotName, timeOfSnapshot, utcStamp } from '../../pipeline/recording/names';
import type { Answer } from '../../pipeline/recording/poll';
import { type Recorded, snapshotsIn, zipOf } from '../../pipeline/recording/zips';
import { FileBlob } from '../fileBlob';
import { causeOf } from '../systemError';
import { type Lock, lockFolder, UNSEEN } from './lock';

const DRAFT = `${UNSEEN}draft-`;

/** What became of an hour: its archive's name, and its number of snapshots or why they are still loose. */
export type Packed = { name: string } & ({ count: number } | { failure: string });

export abstract class Folder {
  lock!: Lock;

  constructor(
    readonly path: string,
    readonly feed: string,
  ) {}

  /** Takes over from an earlier run, and gives what that kept last. */
  async open(): Promise<Answer['bytes'] | undefined> {
    await mkdir(this.path, { recursive: true });
    this.lock = await lockFolder(this.path);
    const names = (await readdir(this.path)).sort();
    for (const name of names) if (name.startsWith(DRAFT)) await rm(join(this.path, name));
    const zip = names.findLast((name) => name.startsWith(`${this.feed}_`) && name.endsWith('Z.zip'));
    // Without it, the worst is that one answer is kept twice.
    return this.resume(names, zip).catch(() => undefined);
  }

  abstract keep(answer: Answer): Promise<void>;

  /** Packs the hours that are over, or all. */
  abstract pack(all: boolean): Promise<Packed[]>;

  protected abstract resume(names: string[], latestZip?: string): Promise<Answer['bytes'] | undefined>;

  /** Once this resolves, the file survives a power cut. */
  protected async write(name: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    const draft = join(this.path, DRAFT + name);
    try {
      await mkdir(this.path, { recursive: true });
      await writeFile(draft, content).then(() => sync(draft, 'r+'));
      await rename(draft, join(this.path, name));
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
    // Windows cannot open a folder, and has no need to.
    await sync(this.path, 'r').catch(() => undefined);
  }
}

async function sync(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

export class ScheduleFolder extends Folder {
  keep({ bytes, time }: Answer): Promise<void> {
    return this.write(`${this.feed}_${utcStamp(time)}.zip`, bytes);
  }

  async pack(): Promise<Packed[]> {
    return [];
  }

  protected async resume(_: string[], latestZip?: string): Promise<Answer['bytes'] | undefined> {
    return latestZip ? readFile(join(this.path, latestZip)) : undefined;
  }
}

export class SnapshotFolder extends Folder {
  private loose: string[] = [];

  async keep({ bytes, time, extension }: Answer): Promise<void> {
    const name = snapshotName(this.feed, time, extension);
    await this.write(name, bytes);
    this.loose.push(name);
  }

  /** An hour that cannot be packed stays loose, where it is still read, until the next run. */
  async pack(all: boolean): Promise<Packed[]> {
    const hours = groupBy(this.loose, (name) =>
      hourlyArchiveName(this.feed, timeOfSnapshot(this.feed, name)!),
    );
    const current = hourlyArchiveName(this.feed, Date.now());
    this.loose = (!all && hours.get(current)) || [];
    if (!all) hours.delete(current);
    const packed: Packed[] = [];
    for (const [name, files] of hours) {
      try {
        // An earlier run may have packed part of this hour, or all of it just before it was killed.
        const earlier = (await this.unzip(name)).filter((snapshot) => !files.includes(snapshot.name));
        await this.write(name, zipOf([...earlier, ...files.map((file) => this.recorded(file))]));
        for (const file of files) await rm(join(this.path, file));
        packed.push({ name, count: earlier.length + files.length });
      } catch (error) {
        packed.push({ name, failure: causeOf(error) });
      }
    }
    return packed;
  }

  protected async resume(names: string[], latestZip?: string): Promise<Answer['bytes'] | undefined> {
    this.loose = names.filter((name) => timeOfSnapshot(this.feed, name) !== null);
    const loose = this.loose.at(-1);
    const zipped = latestZip ? (await this.unzip(latestZip)).at(-1) : undefined;
    return (loose && loose > (zipped?.name ?? '') ? this.recorded(loose) : zipped)?.read();
  }

  private recorded(name: string): Recorded {
    return { name, read: () => readFile(join(this.path, name)) };
  }

  private async unzip(name: string): Promise<Recorded[]> {
    const file = join(this.path, name);
    return existsSync(file)
      ? snapshotsIn(new FileBlob({ file, start: 0, length: (await stat(file)).size }))
      : [];
  }
}
