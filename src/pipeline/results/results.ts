/** What is worked out from everything that is open. */
import type { AlertVersion } from '../../realtime/alerts/versions';
import type { Schedule } from '../../schedule/schedule';
import type { TracedStream } from '../../trips/streams/traced';
import { type Logbook, LogbookBuilder } from '../../trips/events/logbook';
import type { Timetables } from '../../trips/streams/timetables';
import type { Reading } from '../../trips/reading';
import type { Issue } from '../../validation/issue';
import type { LogbookSummary } from '../api';
import type { CoveredStream } from '../ingest/coverage';

export type TimedStream = CoveredStream & TracedStream;

export interface Results {
  /** The streams as they were read, and as they are once repaired. */
  covered: readonly CoveredStream[];
  streams: TimedStream[];
  logbook: Logbook;
  /** Those opened from CSV, whose trips are in `logbook` too. */
  logbooks: LogbookSummary[];
  /** By the name of each stream and logbook. */
  timetables: ReadonlyMap<string, Timetables>;
  /** By stream name. */
  readings: ReadonlyMap<string, Reading>;
  alerts: AlertVersion[];
  schedules: Schedule[];
  /** Whether the feeds were checked. Files that could not be used are reported either way. */
  validated: boolean;
  issues: Issue[];
  /** The results of its jobs by their names, so that the next drop or setting redoes only what it changes. */
  finishedJobs: ReadonlyMap<string, unknown>;
}

export function streamNamed({ streams }: Results, name: string): TimedStream {
  const stream = streams.find((candidate) => candidate.name === name);
  if (!stream) throw new Error(`No stream named ${name} is open.`);
  return stream;
}

export const NO_RESULTS: Results = {
  covered: [],
  streams: [],
  logbook: new LogbookBuilder().finish(),
  logbooks: [],
  timetables: new Map(),
  readings: new Map(),
  alerts: [],
  schedules: [],
  validated: true,
  issues: [],
  finishedJobs: new Map(),
};
