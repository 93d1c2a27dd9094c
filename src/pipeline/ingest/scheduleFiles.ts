/** Gathers the files that are no snapshots into schedules, and reads those in the pool. */
import { type Entry, storedSize } from '../../archive/entry';
import { plainName } from '../../archive/magic';
import { compareText, groupBy } from '../../base/collections';
import { familyOf } from '../../realtime/names';
import { digestOf, type ScheduleData } from '../../schedule/data';
import {
  fileNameOf,
  folderOf,
  hasStopsHeader,
  isTableName,
  LOCATIONS,
  standardNameOf,
} from '../../schedule/feedFiles';
import type { Candidate, InputFormat, Reading } from './inputFormat';
import { attempt, inParallel } from './job';

export const SCHEDULE: InputFormat = {
  gathers(unknown, { entries }): Candidate[] {
    // A bad snapshot beside a schedule is still a bad snapshot.
    const isUnknown = new Set(unknown.map(({ entry }) => entry));
    const family = ({ path }: Entry): string => familyOf(plainName(path));
    const known = new Set(entries.filter((entry) => !isUnknown.has(entry)).map(family));
    const feeds = findFeeds(unknown.filter(({ entry }) => !known.has(family(entry))));
    const gathered = new Set(feeds.flatMap(({ files }) => [...files.values()]));
    return unknown.filter(({ entry }) => gathered.has(entry));
  },

  async read(files, reading): Promise<void> {
    for (const feed of findFeeds(files)) await readFeed(feed, reading);
  },
};

interface FeedFolder {
  folder: string;
  /** By their names in the schedule. */
  files: Map<string, Entry>;
}

/** Any folder with a file of the reference is a schedule, and its other unknown files are its extra files. */
function findFeeds(candidates: readonly Candidate[]): FeedFolder[] {
  return [...groupBy(candidates, ({ entry }) => folderOf(entry.path))].flatMap(([folder, members]) => {
    const isFeed = members.some(({ entry }) => standardNameOf(plainName(entry.path)));
    if (!isFeed) {
      const stops = members.filter(({ text }) => hasStopsHeader(text));
      return stops.map(({ entry }) => ({ folder: entry.path, files: new Map([['stops.txt', entry]]) }));
    }
    const files = new Map<string, Entry>();
    const isExact = ({ entry }: Candidate): number =>
      Number(standardNameOf(plainName(entry.path)) === fileNameOf(plainName(entry.path)));
    for (const { entry, text } of members.toSorted((a, b) => isExact(b) - isExact(a))) {
      const standard = standardNameOf(plainName(entry.path));
      // Loose files are dropped with all sorts of others, so only their text tables belong to the feed.
      if (standard || folder !== '' || (text !== '' && isTableName(plainName(entry.path)))) {
        files.set(standard && !files.has(standard) ? standard : fileNameOf(plainName(entry.path)), entry);
      }
    }
    return [{ folder, files }];
  });
}

/** The zip or dropped folder in which a feed's files should lie at the top. */
function topOf(folder: string, archive: string, entries: readonly Entry[]): string {
  const top = archive || folder.split('/')[0];
  // A folder of several things is a collection, not a feed that was wrapped once too often.
  const isAlone = entries.every(({ path }) => !path.startsWith(`${top}/`) || path.startsWith(`${folder}/`));
  return archive !== '' || isAlone ? top : folder;
}

async function readFeed(
  { folder, files }: FeedFolder,
  { path, entries, litter, scale, job }: Reading,
): Promise<void> {
  const top = topOf(folder, path, entries);
  const data: ScheduleData = {
    path: top,
    subfolder: folder.slice(top.length + 1),
    tables: [],
    locations: null,
    otherFiles: [],
    litter: litter.filter((own) => folderOf(own) === folder).map(fileNameOf),
  };
  if (!job.memory.admits(folder || [...files.values()][0].path)) return;
  job.meter.enter('reading');
  // The largest first, so that the others fill the remaining workers meanwhile.
  await inParallel(
    [...files].sort((a, b) => b[1].size - a[1].size),
    job.pool.size,
    async ([name, entry]) => {
      await attempt(job, entry.path, 'this file', async () => {
        const blobs = await job.store.holding([entry]);
        if (name === LOCATIONS)
          data.locations = await job.pool.run((tasks) => tasks.readText({ blobs, entry }));
        else if (isTableName(name))
          data.tables.push(await job.pool.run((tasks) => tasks.readTable({ blobs, entry, name })));
        else data.otherFiles.push(name);
      });
      job.meter.advance(scale * storedSize(entry), 0);
    },
  );
  addSchedule(job.workspace.schedules, data);
}

/** Loose files dropped one after another add up to one feed. The same feed dropped twice is kept once. */
export function addSchedule(schedules: ScheduleData[], data: ScheduleData): void {
  const completes = (other: ScheduleData): boolean =>
    data.path === '' &&
    other.path === '' &&
    !other.tables.some(({ name }) => data.tables.some((table) => table.name === name));
  const at = schedules.findIndex(completes);
  const [earlier] = at < 0 ? [] : schedules.splice(at, 1);
  if (earlier) {
    data.tables.push(...earlier.tables);
    data.locations ??= earlier.locations;
  }
  data.tables.sort((a, b) => compareText(a.name, b.name));
  data.otherFiles.sort();
  if (!schedules.some((other) => other.path === data.path && digestOf(other) === digestOf(data)))
    schedules.push(data);
}
