/** Joins the parts of split zips before anything is read, as a part by itself may look like any kind of file. */
import { type Entry, readRange } from '../../archive/entry';
import { endsLikeZip, partsBefore } from '../../archive/zip';
import { MissingParts, type PartName, partNameOf, spannedParts } from '../../archive/zipParts';
import { isLocalHeader, LOCAL_HEADER_LENGTH } from '../../archive/zipRecords';
import { addTo, getOrAdd } from '../../base/collections';
import { scratch } from '../../base/scratch';
import { noteUnopened } from './archives';
import type { Job } from './job';

/** Each split zip's parts give way to one entry, or to a fault that names those that are missing. */
export async function joinSplitZips(entries: readonly Entry[], job: Job): Promise<readonly Entry[]> {
  const files = new Map<string, Entry>();
  /** The names of the numbered parts, by the path of their zip. */
  const [spanned, cut] = [new Map<string, PartName[]>(), new Map<string, PartName[]>()];
  for (const entry of entries) {
    const name = partNameOf(entry.path);
    if (name) addTo(name.isSpanned ? spanned : cut, name.whole, name);
    else if (!/\.zipx?$/i.test(entry.path)) continue;
    // Any zip may be a last part. One inside another is not unpacked just to see.
    else if (!entry.member) getOrAdd(spanned, entry.path, () => []);
    files.set(entry.path, entry);
  }
  const joiner = new Joiner(files, job);
  for (const [whole, names] of spanned) await joiner.join(whole, () => joiner.spanned(whole, names));
  for (const [whole, names] of cut) await joiner.join(whole, () => joiner.cut(names));
  return [...entries.filter((entry) => !joiner.used.has(entry)), ...joiner.joined];
}

const highest = (names: readonly PartName[]): number => Math.max(0, ...names.map(({ number }) => number));

/** `null` for files that are no parts after all. */
type Joined = { blob: Blob; partSizes?: number[] } | null;

class Joiner {
  readonly used = new Set<Entry>();
  readonly joined: Entry[] = [];

  constructor(
    private readonly files: ReadonlyMap<string, Entry>,
    private readonly job: Job,
  ) {}

  async join(path: string, how: () => Promise<Joined>): Promise<void> {
    try {
      const zip = await how();
      if (zip) this.joined.push({ ...zip, path, size: zip.blob.size, blob: this.job.store.add(zip.blob) });
    } catch (error) {
      noteUnopened(path, error, this.job);
    }
  }

  async spanned(whole: string, names: readonly PartName[]): Promise<Joined> {
    const count =
      (this.files.has(whole) ? await partsBefore(await this.blobAt(whole)) : null) ?? highest(names);
    if (count === 0) return null;
    const parts = await this.take([...spannedParts(whole, count), whole]);
    return { blob: scratch.join(parts), partSizes: parts.map(({ size }) => size) };
  }

  async cut(names: readonly PartName[]): Promise<Joined> {
    const { number, numbered } = names[0];
    const sample = await this.blobAt(numbered(number));
    // Whole zips may be numbered too, as by log rotation.
    if (isLocalHeader(await readRange(sample, 0, LOCAL_HEADER_LENGTH)) && (await endsLikeZip(sample)))
      return null;
    const [first, last] = [this.files.has(numbered(0)) ? 0 : 1, highest(names)];
    const parts = await this.take(Array.from({ length: last - first + 1 }, (_, at) => numbered(first + at)));
    const blob = scratch.join(parts);
    // All parts but the last are of one size. A shorter one without a directory is cut short, and is salvaged.
    if (parts.at(-1)!.size === parts[0].size && !(await endsLikeZip(blob)))
      throw new MissingParts([numbered(last + 1)]);
    return { blob };
  }

  private blobAt(path: string): Promise<Blob> {
    this.job.signal.throwIfAborted();
    return this.job.store.contentOf(this.files.get(path)!);
  }

  private async take(paths: readonly string[]): Promise<Blob[]> {
    for (const part of paths.flatMap((path) => this.files.get(path) ?? [])) this.used.add(part);
    const missing = paths.filter((path) => !this.files.has(path));
    if (missing.length > 0) throw new MissingParts(missing);
    return Promise.all(paths.map((path) => this.blobAt(path)));
  }
}
