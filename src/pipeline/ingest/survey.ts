/** Finds the days and feeds of a drop from directories and names, reading no snapshot. */
import { type Entry, isSystemLitter, readRange, storedSize } from '../../archive/entry';
import { sniff } from '../../archive/sniff';
import { listZip } from '../../archive/zip';
import { partNameOf } from '../../archive/zipParts';
import { getOrAdd, groupBy, sumOf } from '../../base/collections';
import { familyOf } from '../../realtime/names';
import { standardNameOf } from '../../schedule/feedFiles';
import type { InputFile } from '../api';
import type { BlobStore } from './blobStore';
import { type DailyArchives, dayOf, feedOf, isArchiveName, isChoosable, type Survey } from '../api/choice';

/** Unpacking an inner archive takes seconds. */
const MOST_UNPACKED = 3;
/** Dropped files smaller than this are taken at their names. */
const SMALLEST_SNIFFED = 16 << 20;
const SNIFFED_LENGTH = 512;

class Surveyor {
  readonly parts = new Map<string, Survey['parts'][number]>();
  readonly daily: DailyArchives = {};
  isEstimate = false;
  private unpacked = 0;

  constructor(
    private readonly store: BlobStore,
    private readonly signal: AbortSignal,
  ) {}

  /** `scale` turns the entries' stored bytes into bytes of the drop. */
  async visit(entries: readonly Entry[], scale: number): Promise<void> {
    const closed: Entry[] = [];
    for (const entry of entries) {
      const { path, member, size } = entry;
      if (isSystemLitter(path) || partNameOf(path)) continue;
      const inside = !member && (isArchiveName(path) || size >= SMALLEST_SNIFFED) && (await this.list(entry));
      if (inside) await this.visit(inside, scale);
      else if (isArchiveName(path)) closed.push(entry);
      else if (isChoosable(path)) this.count(dayOf(path), feedOf(path), scale * storedSize(entry));
    }
    const families = [...groupBy(closed, ({ path }) => familyOf(path)).values()];
    for (const family of families.sort((a, b) => sumOf(b, storedSize) - sumOf(a, storedSize)))
      await this.visitAlike(family, scale);
  }

  /** Of archives that are named alike, one of middling size stands for all. */
  private async visitAlike(family: Entry[], scale: number): Promise<void> {
    const sample = family.toSorted((a, b) => a.size - b.size)[family.length >> 1];
    const inside =
      sample.member && /\.zip$/i.test(sample.path) && this.unpacked++ < MOST_UNPACKED
        ? await this.list(sample)
        : null;
    const total = sumOf(inside ?? [], storedSize) || 1;
    if (family.length === 1) return this.visit(inside ?? [], (scale * storedSize(sample)) / total);
    if (inside?.some(({ path }) => standardNameOf(path))) return;
    const feeds = groupBy(
      (inside ?? []).filter(({ path }) => isChoosable(path) && !isSystemLitter(path)),
      ({ path }) => feedOf(path),
    );
    const shares = Array.from(feeds, ([feed, files]) => [feed, sumOf(files, storedSize) / total] as const);
    for (const archive of family) {
      const day = dayOf(archive.path);
      if (!day) continue;
      const feed = shares.length > 0 ? undefined : feedOf(archive.path);
      this.daily[archive.path] = { day, feed };
      this.isEstimate ||= !feed;
      for (const [name, share] of feed ? [[feed, 1] as const] : shares)
        this.count(day, name, scale * share * storedSize(archive));
    }
  }

  private count(day: string | null, feed: string, bytes: number): void {
    if (day) getOrAdd(this.parts, `${day} ${feed}`, () => ({ day, feed, bytes: 0 })).bytes += bytes;
  }

  /** `null` for anything but a sound zip. What is wrong with it is reported when it is read. */
  private async list(entry: Entry): Promise<Entry[] | null> {
    this.signal.throwIfAborted();
    try {
      // Dropped files are looked at as they are: decompressing one would take as long as reading it.
      const number = entry.member ? this.store.add(entry) : entry.blob;
      const blob = await this.store.get(number);
      const isZip = sniff(await readRange(blob, 0, SNIFFED_LENGTH)) === 'zip';
      return isZip ? (await listZip(blob, entry.path, number, this.signal)).entries : null;
    } catch {
      return null;
    }
  }
}

export async function survey(
  files: readonly InputFile[],
  store: BlobStore,
  signal: AbortSignal,
): Promise<Survey> {
  const surveyor = new Surveyor(store, signal);
  await surveyor.visit(
    files.map(({ path, blob }) => ({ path, size: blob.size, blob: store.add(blob) })),
    1,
  );
  const parts = [...surveyor.parts.values()];
  const otherBytes = sumOf(files, ({ blob }) => blob.size) - sumOf(parts, ({ bytes }) => bytes);
  return {
    parts,
    otherBytes: Math.max(0, otherBytes),
    isEstimate: surveyor.isEstimate,
    daily: surveyor.daily,
  };
}
