/** Which days and feeds of a large drop to read, judged by names alone. */
import { timeInName } from '../../realtime/fileTimes';
import { familyOf, labelOf } from '../../realtime/names';
import { standardNameOf } from '../../schedule/feedFiles';

/** Archives that are taken or left whole, by path. `feed` is set where their contents were not sampled. */
export type DailyArchives = Record<string, { day: string; feed?: string } | undefined>;

export interface Choice {
  skippedDays: string[];
  skippedFeeds: string[];
  daily: DailyArchives;
}

/** What a drop holds. Days are written `2019-06-01`, and sizes are as stored. */
export interface Survey {
  parts: { day: string; feed: string; bytes: number }[];
  /** Of what is read whatever the choice. */
  otherBytes: number;
  /** Whether the feeds' shares come from a sample. */
  isEstimate: boolean;
  daily: DailyArchives;
}

const DATE = /(?<!\d)(20\d\d)([-_./]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?=\D|$|\d{4}(\d\d)?(?!\d))/g;

export const isArchiveName = (path: string): boolean => /\.(zip|tar(\.\w+)?|tgz|tbz2?|txz|tzst)$/i.test(path);

export const feedOf = (path: string): string => labelOf(familyOf(path));

/** The last date in a path. Unix times are read in UTC. */
export function dayOf(path: string): string | null {
  const named = timeInName(path);
  const date = [...path.matchAll(DATE)].at(-1);
  const isInName = date && date.index + date[0].length > path.lastIndexOf('/');
  if (named && !isInName) return new Date(named.seconds * 1000).toISOString().slice(0, 10);
  return date ? `${date[1]}-${date[3]}-${date[4]}` : null;
}

/** Whether a file is taken for a snapshot of some day, as schedules, workspaces and archives are not. */
export const isChoosable = (path: string): boolean =>
  !isArchiveName(path) && !standardNameOf(path) && !/\.(tripbook|csv|ya?ml)$/i.test(path);

export function isChosen({ skippedDays, skippedFeeds, daily }: Choice, path: string): boolean {
  const dailyAt = (key: string): DailyArchives[string] =>
    Object.hasOwn(daily, key) ? daily[key] : undefined;
  const whole = dailyAt(path);
  if (whole) return !skippedDays.includes(whole.day) && !(whole.feed && skippedFeeds.includes(whole.feed));
  if (!isChoosable(path)) return true;
  for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1))
    if (dailyAt(path.slice(0, end))) return !skippedFeeds.includes(feedOf(path));
  const day = dayOf(path);
  return !day || !(skippedDays.includes(day) || skippedFeeds.includes(feedOf(path)));
}
