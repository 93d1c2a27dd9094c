/** A time for a snapshot whose header gives none. It depends only on the file, so every shard agrees. */
import { quantile } from '../../base/statistics';
import { HOUR, MINUTE } from '../../base/time';
import { timeInName } from '../fileTimes';
import { HAS_ARRIVAL_TIME, HAS_DEPARTURE_TIME, type Snapshot, toSeconds, type TripUpdate } from '../snapshot';
import { type Subject, tripNameOf } from '../subject';

export type TimeSource = 'entities' | 'name' | 'stopTimes';

export interface Guess {
  time: number;
  source: TimeSource;
}

/** The year 2001. Smaller numbers are counters or placeholders. */
const EARLIEST_TIME = 1e9;
const CLOCK_SKEW = MINUTE;
/** A report this far ahead of nine in ten of the others comes from a wrong clock. */
const STRAY_LEAD = 10 * MINUTE;
const FARTHEST_ZONE = 14 * HOUR;

/** When a trip is due at the first of its stops that has a time. */
function firstTimeOf({ from, to }: TripUpdate, { stopTimes }: Snapshot): number {
  for (let row = from; row < to; row++) {
    if (stopTimes.flags[row] & HAS_ARRIVAL_TIME) return toSeconds(stopTimes.arrivalTime[row]);
    if (stopTimes.flags[row] & HAS_DEPARTURE_TIME) return toSeconds(stopTimes.departureTime[row]);
  }
  return 0;
}

function latestReport(snapshot: Snapshot, subjects: readonly Subject[], limit: number): number | undefined {
  const nameOf = ({ subject }: { subject: number }): string => tripNameOf(subjects[subject]);
  const due = new Map(snapshot.updates.map((update) => [nameOf(update), firstTimeOf(update, snapshot)]));
  // NYCT stamps a train that has yet to start with the time at which it should.
  const positions = snapshot.positions.filter((position) => {
    const first = due.get(nameOf(position));
    if (!snapshot.header?.nyct) return position.timestamp !== first;
    return first !== undefined && position.timestamp < first - CLOCK_SKEW;
  });
  const times = [...snapshot.updates, ...positions]
    .map(({ timestamp }) => toSeconds(timestamp))
    .filter((time) => time >= EARLIEST_TIME && time <= limit);
  const usual = quantile(times, 0.9) || 0;
  return (
    times.reduce((latest, time) => (time <= usual + STRAY_LEAD && time > latest ? time : latest), 0) ||
    undefined
  );
}

/** Lists begin at the next stop, so the earliest are about now. The very earliest may be stale. */
function timeOfStops(snapshot: Snapshot): number | undefined {
  const firsts = snapshot.updates.map((update) => firstTimeOf(update, snapshot));
  return (
    quantile(
      firsts.filter((time) => time >= EARLIEST_TIME),
      0.1,
    ) || undefined
  );
}

/** For feeds of delays alone: the middle one of the trips' starts, read as UTC, or noon where they give only a day. */
function timeOfStarts({ updates, positions }: Snapshot, subjects: readonly Subject[]): number | undefined {
  const starts = [...updates, ...positions].map(({ subject }) => {
    const { startDate, startTime } = subjects[subject];
    const [hours, minutes] = (startTime || '12:00').split(':').map(Number);
    const day = Date.parse(startDate.replace(/^(\d{4})(\d\d)(\d\d)$|.*/s, '$1-$2-$3T00:00Z')) / 1000;
    return Math.floor(day + hours * HOUR + minutes * MINUTE);
  });
  return (
    quantile(
      starts.filter((time) => time >= EARLIEST_TIME && toSeconds(time) === time),
      0.5,
    ) || undefined
  );
}

export function guessTime(snapshot: Snapshot, subjects: readonly Subject[], path: string): Guess | null {
  const named = timeInName(path);
  const reported = latestReport(snapshot, subjects, named?.zoned ? named.seconds + CLOCK_SKEW : Infinity);
  if (reported) return { time: reported, source: 'entities' };
  const due = timeOfStops(snapshot);
  if (named) {
    // A name without a zone is in the one that brings it nearest to the stop times.
    const offset = named.zoned || !due ? 0 : Math.round((named.seconds - due) / (HOUR / 2)) * (HOUR / 2);
    return { time: named.seconds - (Math.abs(offset) <= FARTHEST_ZONE ? offset : 0), source: 'name' };
  }
  const time = due ?? timeOfStarts(snapshot, subjects);
  return time ? { time, source: 'stopTimes' } : null;
}

/** The latest entity timestamp as given, or 0. */
export function reportedAt({ updates, positions }: Snapshot): number {
  let latest = 0;
  for (const reports of [updates, positions])
    for (let at = 0; at < reports.length; at++) {
      const { timestamp } = reports[at];
      if (timestamp > latest) latest = timestamp;
    }
  return latest;
}
