/** `logify` and `merge`, which are one job: open the inputs, and save downloads. */
import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { sum } from '../base/collections';
import { messageOf } from '../base/errors';
import { plural } from '../base/units';
import { NO_FILTER, WORKSPACE_FILE } from '../pipeline/api';
import { type DownloadOptions, FORMATS, type SplitBy } from '../pipeline/api/downloads';
import { USUAL_LIMITS } from '../pipeline/api/measures';
import { ACCURACY_FILE } from '../pipeline/api/predictions';
import { checkOpened, open, type Opened, type ReadingOptions, scorePredictions } from './opening';
import { filterOf, hasFilter } from './options/filter';
import { checkWritable, isFolder, makeFolder, STANDARD_OUTPUT, write } from './output';
import { EXIT, say } from './terminal';

/** gtfs_tripify's words for `--to`, and their like. */
export const ALIASES: Record<string, string> = {
  csv: 'logbook.csv',
  gtfs: 'stop_times.txt',
  events: 'stop_events.csv',
  parquet: 'stop_events.parquet',
  workspace: WORKSPACE_FILE,
};
const ALL = 'all';

export const DOWNLOAD_NAMES: string[] = [
  ...FORMATS.map(({ name }) => name),
  'validation.json',
  'validation.yaml',
  'report.json',
  WORKSPACE_FILE,
];
/** These are empty or absent unless the feeds are checked. */
const NEEDS_CHECKS = /^(all$|issues|validation|report)/;
/** These say something of a schedule that is opened alone. */
const OF_SCHEDULES = /^(all$|issues|validation|report.*json|stops\.|workspace\.)/;

export interface LogifyOptions extends ReadingOptions {
  to: string[];
  clean?: boolean;
  split?: SplitBy;
  early?: number;
  late?: number;
  scorePredictions?: boolean;
  includeErrorLog?: boolean;
}

const isAlias = (word: string): boolean => Object.hasOwn(ALIASES, word);

/** In any case of letters, as gtfs_tripify allows. A second schedule's reports have a number in their names. */
export function parseWanted(text: string): string[] {
  const words = text.toLowerCase().split(',');
  const isKnown = (word: string): boolean =>
    word === ALL || isAlias(word) || DOWNLOAD_NAMES.includes(word.replace(/^(validation|report)-\d+/, '$1'));
  if (words.every(isKnown)) return words;
  throw new InvalidArgumentError(
    `Allowed choices are ${[...Object.keys(ALIASES), ALL, ...DOWNLOAD_NAMES].join(', ')}.`,
  );
}

/** Throws where OUT cannot hold what is wanted. */
export function checkOut(out: string, { to }: LogifyOptions): void {
  if ((to.length > 1 || to[0] === ALL) && !isFolder(out))
    throw new Error('several downloads need a folder: end OUT with /');
}

const errorLogBeside = (out: string): string =>
  out === STANDARD_OUTPUT ? 'issues.csv' : `${out.slice(0, out.length - extname(out).length)}.issues.csv`;

export async function logify(inputs: string[], out: string, options: LogifyOptions): Promise<number> {
  const {
    to,
    split,
    early = USUAL_LIMITS.early,
    late = USUAL_LIMITS.late,
    includeErrorLog = false,
  } = options;
  // With OUT forgotten, the last input would stand in its place.
  if (
    (ALIASES[to[0]] ?? to[0]) !== WORKSPACE_FILE &&
    extname(out) === extname(WORKSPACE_FILE) &&
    existsSync(out)
  )
    throw new Error(`${out} is a workspace, which only --to workspace replaces. The last argument is OUT.`);
  const intoFolder = isFolder(out) && (split !== undefined || to.length > 1 || !isAlias(to[0]));
  if (intoFolder) makeFolder(out);
  checkWritable(intoFolder ? join(out, WORKSPACE_FILE) : out);

  const opened = await open(inputs, options, includeErrorLog || to.some((word) => NEEDS_CHECKS.test(word)));
  const { engine, overview } = opened;
  if (includeErrorLog)
    await write(
      intoFolder ? join(out, 'issues.csv') : errorLogBeside(out),
      await engine.download('issues.csv'),
    );
  await checkOpened(
    opened,
    inputs,
    options,
    to.every((word) => OF_SCHEDULES.test(word)),
  );
  const filter = hasFilter(options) ? filterOf(options, overview) : undefined;
  const words = to.includes(ALL) ? overview.downloads.map(({ name }) => name) : to;
  if (options.scorePredictions || words.includes(ACCURACY_FILE))
    await scorePredictions(opened, { filter: filter ?? NO_FILTER, by: null });

  const written: string[] = [];
  for (const word of words) {
    // A download that is asked for by its name is the page's, which is whole.
    const { clean = isAlias(word) } = options;
    const name = word === 'csv' && clean ? 'logbook-clean.csv' : (ALIASES[word] ?? word);
    try {
      await save(opened, name, { filter, splitBy: split, clean, limits: { early, late } }, out, intoFolder);
      written.push(name);
    } catch (error) {
      if (words.length === 1) throw error;
      say(`${name} is left out. ${messageOf(error)}`);
      opened.isIncomplete = true;
    }
  }
  if (written.length === 0) throw new Error('Nothing was written.');
  const [trips, events] = [overview.trips, overview.events].map((counts) => sum(Object.values(counts)));
  const place = out === STANDARD_OUTPUT ? 'standard output' : out;
  const what = written.length === 1 ? written[0] : plural(written.length, 'download');
  say(`Found ${plural(trips, 'trip')} and ${plural(events, 'stop event')}, and wrote ${what} to ${place}.`);
  return opened.isIncomplete ? EXIT.faulty : EXIT.done;
}

async function save(
  { engine, overview }: Opened,
  name: string,
  options: DownloadOptions,
  out: string,
  intoFolder: boolean,
): Promise<void> {
  if (!overview.downloads.some((offered) => offered.name === name))
    throw new Error(`${name} needs a GTFS schedule that fits the data: add one with --schedule.`);
  const format = FORMATS.find((known) => known.name === name);
  if (options.filter && !format) say(`${name} is not filtered.`);
  if (options.splitBy && !format?.splits) say(`${name} is not split.`);
  if (!intoFolder) return write(out, await engine.download(name, options));
  for (const { path, blob } of await engine.downloadFiles(name, options)) {
    makeFolder(dirname(join(out, path)));
    await write(join(out, path), blob);
  }
}
