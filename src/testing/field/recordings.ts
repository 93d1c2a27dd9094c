/** The real recordings that accuracy is measured on, as paths below ../shared/data. */
import { unzipSync } from 'fflate';
import { naturalKey, sortedByText } from '../../base/collections';
import { fileOf, openFiles } from '../engine';
import { sharedFiles } from '../sharedData';

export interface Recording {
  name: string;
  feeds: string[];
  schedule: string;
}

const archive = (name: string, schedule: string, ...feeds: string[]): Recording => ({
  name,
  feeds: feeds.map((feed) => `archives/${feed}.zip`),
  schedule: `schedules/${schedule}.zip`,
});
const field = (name: string, folder: string, schedule: string, ...feeds: string[]): Recording => ({
  name,
  feeds: feeds.map((feed) => `field/${folder}/${feed}`),
  schedule: `field/${folder}/${schedule}.zip`,
});
const boston = (name: string, ...feeds: string[]) =>
  field(name, 'mbta-2023-05-08', 'trips-and-stops-only', ...feeds.map((feed) => `${feed}-30s.zip`));

export const RECORDINGS = {
  trimet: field('Portland buses, GPS', 'trimet-2023-01-18', 'gtfs-rebuilt', 'positions-30s.zip'),
  mbtaPositions: boston('Boston subway, positions', 'positions'),
  mbtaUpdates: boston('Boston subway, updates', 'updates'),
  mbtaBoth: boston('Boston subway, both', 'positions', 'updates'),
  ace: archive('New York A, C and E', 'nyc-subway-2026', 'nyc-ace-2024-02-08'),
  numbered: archive('New York 1 to 7', 'nyc-subway-2023-cut', 'nyc-numbered-2023-05-29'),
  flushing: archive('New York 7, four snapshots', 'nyc-subway-2018', 'nyc-7-2019-06-01'),
  kingstonUpdates: archive('Kingston buses, updates', 'kingston', 'kingston-trip-updates'),
  kingstonPositions: archive('Kingston buses, positions', 'kingston', 'kingston-positions'),
  kingstonGps: archive('Kingston buses, GPS', 'kingston', 'kingston-positions-gps-only'),
  kingstonBoth: archive('Kingston buses, both', 'kingston', 'kingston-trip-updates', 'kingston-positions'),
  aucklandCity: archive('Auckland, two hours', 'auckland-cut', 'auckland-json-2016-05-19'),
  auckland: field('Auckland buses, two days', 'auckland-2016-05-19', 'gtfs', 'trip-updates-json.zip'),
  wmataMidnight: archive('Washington buses, four snapshots', 'wmata-bus-cut', 'wmata-bus-midnight'),
  wmata: field('Washington buses, positions', 'wmata-2026-02-16', 'gtfs', 'vehicle_positions.csv.gz'),
  capmetro: field(
    'Austin buses, GPS',
    'capmetro-2015-06-07',
    'gtfs-rebuilt',
    'vehicle_positions_2015-06-07.csv.gz',
  ),
  capmetroSparse: field(
    'Austin buses, GPS every 4 min',
    'capmetro-2016-11-24',
    'gtfs-rebuilt',
    ...[24, 25, 26, 27].map((day) => `vehicle_positions_2016-11-${day}.csv.gz`),
  ),
  mbtaNameless: field(
    'Boston, no trip IDs',
    'mbta-2022-11-21',
    'trips-and-stops-only',
    'vehicle_positions.csv.gz',
  ),
} satisfies Record<string, Recording>;

export const canBeThinned = ({ feeds }: Recording) => feeds.every((feed) => feed.endsWith('.zip'));

async function everyOtherSnapshot(feed: string) {
  const [{ path, blob }] = sharedFiles(feed);
  const members = Object.entries(unzipSync(new Uint8Array(await blob.arrayBuffer())));
  return sortedByText(members, ([name]) => naturalKey(name))
    .filter(([, bytes], at) => at % 2 === 0 && bytes.length > 0)
    .map(([name, bytes]) => fileOf(`${path}/${name}`, bytes));
}

export async function openRecording({ feeds, schedule }: Recording, { thinned = false } = {}) {
  const files = thinned
    ? (await Promise.all(feeds.map(everyOtherSnapshot))).flat()
    : feeds.flatMap(sharedFiles);
  const opened = await openFiles([...files, ...sharedFiles(schedule)], { settings: { validate: false } });
  return {
    ...opened,
    events: await opened.csv('stop_events.csv'),
    schedule: opened.engine['context'].results.schedules[0],
  };
}
