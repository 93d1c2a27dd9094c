/** Sorts snapshots into streams, one a feed. The result depends only on the set of snapshots. */
import { addTo, compareText, getOrAdd, groupBy, naturalKey } from '../base/collections';
import { HOUR, MINUTE } from '../base/time';
import type { Fingerprint } from './fingerprint';
import { labelOf } from './names';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from './snapshot';

export interface SnapshotFile extends Fingerprint {
  path: string;
  family: string;
  size: number;
  /** Set where it has been dated anew for that reason. */
  isThawed?: boolean;
  /** Where it is no file but a moment in the rows of tables: what tells their feed from others. */
  table?: string;
  /** Whether that table leaves out unchanged reports, so that their ends are reckoned and not seen. */
  isHeld?: boolean;
}

export interface Stream<File extends SnapshotFile = SnapshotFile> {
  name: string;
  holds: number;
  routes: string[];
  /** In time order, no two at one time. */
  snapshots: File[];
  /** Left out, because one of `snapshots` has the same time. */
  duplicates: { file: File; of: File }[];
  /** Left out, because their guessed times cannot be trusted. */
  unplaced?: File[];
  /** How many snapshots changed while the header's time stood still. */
  frozen?: number;
}

/** A feed that spoke this recently, of other trips, is another feed whatever its route IDs are. */
const STILL_LIVE = 10 * MINUTE;
/** This many trips are not all replaced within that time. */
const MANY_TRIPS = 4;
/** Files of one family are one feed, even with nothing in common, if they follow each other this closely. */
const LONGEST_HANDOVER = 12 * HOUR;
/** Only the feeds heard from last are considered, which bounds the work for a heap of unrelated files. */
const MOST_CANDIDATES = 200;
const VEHICLE_KINDS = HOLDS_TRIP_UPDATE | HOLDS_POSITION;

class Feed<File extends SnapshotFile> {
  files: File[] = [];
  holds = 0;
  readonly routes = new Set<string>();
  readonly families = new Set<string>();
  /** The last snapshot that named any trip. */
  private lastBusy: File | undefined;

  add(file: File): void {
    this.files.push(file);
    this.holds |= file.holds;
    this.families.add(file.family);
    if (file.routes !== this.lastBusy?.routes) for (const route of file.routes) this.routes.add(route);
    if (file.trips.length > 0) this.lastBusy = file;
  }

  /** How well a snapshot fits; 0 where it does not. */
  affinity(file: File): number {
    const named = this.families.has(file.family);
    const last = this.files[this.files.length - 1];
    if (file.holds === 0 || this.holds === 0) return named ? 3 : 0;
    if (last.time === file.time && last.hash === file.hash) return 6;
    const sameKinds = (file.holds & VEHICLE_KINDS) === (this.holds & VEHICLE_KINDS);
    if ((file.holds & this.holds) === 0 || !(named || sameKinds)) return 0;
    if (file.trips.length === 0) return named ? 3 : 0;

    const busy = this.lastBusy;
    if (busy && file.trips.some((trip) => busy.trips.includes(trip))) return named ? 5 : 4;
    const live = file.time - last.time < STILL_LIVE;
    // DIFFERENTIAL snapshots each name a few trips, so consecutive ones need share nothing.
    if (named && file.differential) return 2;
    const plainlyOther =
      live && file.trips.length >= MANY_TRIPS && busy !== undefined && busy.trips.length >= MANY_TRIPS;
    if (plainlyOther || last.time === file.time) return 0;

    const known = file.routes.filter((route) => this.routes.has(route)).length;
    if (named && (known > 0 || file.routes.length === 0)) return 2;
    return !live && 2 * known > file.routes.length ? 1 : 0;
  }
}

export function groupIntoStreams<File extends SnapshotFile>(files: readonly File[]): Stream<File>[] {
  const feeds: Feed<File>[] = [];
  const recent = new Set<Feed<File>>();
  const unplaced: File[] = [];
  for (const file of files.filter(({ table }) => table === undefined).sort(byTimeThenName)) {
    let best: Feed<File> | undefined;
    let bestAffinity = 0;
    for (const feed of recent) {
      const affinity = feed.affinity(file);
      if (affinity > 0 && affinity >= bestAffinity) [best, bestAffinity] = [feed, affinity];
    }
    if (!best && file.trips.length === 0) {
      unplaced.push(file);
      continue;
    }
    if (!best) feeds.push((best = new Feed()));
    best.add(file);
    recent.delete(best);
    recent.add(best);
    if (recent.size > MOST_CANDIDATES) recent.delete(recent.values().next().value!);
  }
  const moments = groupBy(
    files.filter(({ table }) => table !== undefined),
    ({ table }) => table,
  );
  return named([
    ...joinHandovers(placeTripless(feeds, unplaced)).map(toStream),
    ...Array.from(moments.values(), (own) => streamOf(labelOf(own[0].family), own)),
  ]);
}

function byTimeThenName(a: SnapshotFile, b: SnapshotFile): number {
  return a.time - b.time || compareText(naturalKey(a.path), naturalKey(b.path)) || a.hash - b.hash;
}

/** Empty and alert-only snapshots that no running feed claimed go by name, else by kind. */
function placeTripless<File extends SnapshotFile>(feeds: Feed<File>[], files: File[]): Feed<File>[] {
  const byFamily = new Map<string, Feed<File>[]>();
  for (const feed of feeds) for (const family of feed.families) addTo(byFamily, family, feed);
  const familySizes = new Map<string, number>();
  for (const { family } of files) familySizes.set(family, (familySizes.get(family) ?? 0) + 1);
  // Where every file has a name of its own, names say nothing.
  const unnamed = familySizes.size === files.length && new Set(files.map((file) => file.time)).size > 4;
  const tripless = new Map<string, Feed<File>>();
  for (const file of files) {
    const namesake = byFamily.get(file.family)?.find((feed) => file.holds === 0 || feed.holds & file.holds);
    const only = unnamed && file.holds === 0 && feeds.length === 1 ? feeds[0] : undefined;
    (namesake ?? only ?? getOrAdd(tripless, unnamed ? '' : file.family, () => new Feed())).add(file);
  }
  for (const feed of feeds) feed.files.sort(byTimeThenName);
  return [...feeds, ...tripless.values()];
}

/** A small feed can change all its routes between two snapshots. Two feeds would keep taking turns. */
function joinHandovers<File extends SnapshotFile>(feeds: Feed<File>[]): Feed<File>[] {
  const joined: Feed<File>[] = [];
  const byFamily = new Map<string, Feed<File>[]>();
  for (const feed of feeds) {
    const namesakes = getOrAdd(byFamily, feed.files[0].family, () => []);
    const earlier = namesakes
      .slice(-MOST_CANDIDATES)
      .find((other) => other.holds & feed.holds && handsOver(other, feed));
    if (earlier) {
      for (const file of feed.files) earlier.add(file);
      earlier.files.sort(byTimeThenName);
    } else {
      joined.push(feed);
      namesakes.push(feed);
    }
  }
  return joined;
}

function handsOver<File extends SnapshotFile>(earlier: Feed<File>, later: Feed<File>): boolean {
  const pause = later.files[0].time - earlier.files[earlier.files.length - 1].time;
  if (pause > 0) return pause <= LONGEST_HANDOVER;
  const merged = [...earlier.files, ...later.files].sort(byTimeThenName);
  const isLater = new Set(later.files);
  let turns = 0;
  for (let at = 1; at < merged.length; at++) {
    if (isLater.has(merged[at]) === isLater.has(merged[at - 1])) continue;
    if (merged[at].time === merged[at - 1].time) return false;
    turns++;
  }
  return 2 * turns <= Math.min(earlier.files.length, later.files.length);
}

/** A stream of files that are known to belong together. */
export function streamOf<File extends SnapshotFile>(name: string, files: readonly File[]): Stream<File> {
  const feed = new Feed<File>();
  for (const file of files.toSorted(byTimeThenName)) feed.add(file);
  return { ...toStream(feed), name };
}

function toStream<File extends SnapshotFile>(feed: Feed<File>): Stream<File> {
  const snapshots: File[] = [];
  const duplicates: Stream<File>['duplicates'] = [];
  feed.files.forEach((file, at) => {
    const kept = snapshots.at(-1);
    const previous = feed.files[at - 1];
    if (kept?.time !== file.time) snapshots.push(file);
    // The very same file opened twice is no fault of the feed.
    else if (previous.path !== file.path || previous.hash !== file.hash) duplicates.push({ file, of: kept });
  });
  const label = 2 * feed.families.size > feed.files.length + 2 ? 'feed' : labelOf(snapshots[0].family);
  return { name: label, holds: feed.holds, routes: [...feed.routes].sort(), snapshots, duplicates };
}

/** Puts streams in order of name, and numbers those whose names collide. */
function named<File extends SnapshotFile>(streams: Stream<File>[]): Stream<File>[] {
  const seen = new Map<string, number>();
  streams.sort((a, b) => compareText(a.name, b.name) || byTimeThenName(a.snapshots[0], b.snapshots[0]));
  return streams.map((stream) => {
    const count = (seen.get(stream.name) ?? 0) + 1;
    seen.set(stream.name, count);
    return count === 1 ? stream : { ...stream, name: `${stream.name} (${count})` };
  });
}
