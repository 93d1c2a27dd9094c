/** Measures, from a sample of a stream's vehicle positions, what their statuses and timestamps mean. */
import { evenSample } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import { median, quantile } from '../../base/statistics';
import { DAY } from '../../base/time';
import { VEHICLE_STATUS } from '../../realtime/snapshot';
import type { Schedule } from '../../schedule/schedule';
import type { PositionSpan } from '../../trails/trail';
import type { StreamReader } from '../streams/reader';
import { hasFix, namesStop, usable } from './reports';

export interface ReportHabits {
  /** Whether most reports name a stop, and whether most have coordinates. */
  namesStops: boolean;
  hasFixes: boolean;
  /** Whether any report says STOPPED_AT. If none does, a vehicle may stand at the stop that it is "heading for". */
  showsStays: boolean;
  /** Whether STOPPED_AT is so often said of a vehicle that is moving or elsewhere that it means only that a stop is near. */
  hasFalseStays: boolean;
  /** Whether a stay keeps the timestamp at which it began. */
  datesArrivals: boolean;
  /** Whether the first report after a stay tends to bear the time at which it ended. */
  datesDepartures: boolean;
  /** Whether a vehicle is still said to stand at a stop while it runs to the next. */
  lingers: boolean;
  /** Seconds by which a timestamp that has just been renewed precedes its snapshot; `NaN` where there are none. */
  freshAge: number;
}

export interface MeasuredHabits {
  habits: ReportHabits;
  /** How many STOPPED_AT reports could be checked, and in how many the vehicle is moving or elsewhere. */
  checkedStays: { checked: number; disagreed: number };
}

export const NO_REPORTS: ReportHabits = {
  namesStops: false,
  hasFixes: false,
  showsStays: false,
  hasFalseStays: false,
  datesArrivals: false,
  datesDepartures: false,
  lingers: false,
  freshAge: NaN,
};

const SAMPLED_TRAILS = 100;
/** Fewer cases than this show no habit. */
const FEWEST_CASES = 5;
/** Metres a second. Receivers give a standing vehicle a little speed. */
export const WALKING_PACE = 1.5;
/** Metres from a stop beyond which even the front of a long train is not at it. */
const ELSEWHERE = 200;
/** Up to this share are vehicles that are just pulling in or out. */
export const MOST_FALSE_STAYS = 0.25;

export const saysStopped = ({ status }: PositionSpan): boolean => status === VEHICLE_STATUS.STOPPED_AT;

export function reportHabitsOf(reader: StreamReader): MeasuredHabits {
  const { timeline, stream } = reader;
  const { times } = timeline;
  const sampleUpTo = (last: number): PositionSpan[][] =>
    evenSample(
      stream.trails.filter(({ kind, first }) => kind === 'position' && first <= last),
      SAMPLED_TRAILS,
    ).map((trail) => usable(reader.positions(trail, 0, last), reader));
  const sample = sampleUpTo(Infinity);
  // A figure, unlike a verdict, would change with every further day, and all days would then be worked out again.
  const firstDayEnds =
    timeline.indexFrom(times[stream.trails.find(({ kind }) => kind === 'position')?.first ?? 0] + DAY) - 1;
  const ofFirstDay = firstDayEnds < times.length - 1 ? sampleUpTo(firstDayEnds) : sample;
  const reports = sample.flat();
  const ageOf = ({ first, timestamp }: PositionSpan): number => times[first] - timestamp;
  const checks = reports
    .filter(saysStopped)
    .flatMap((report) => isFalseStay(report, stream.timetables.best) ?? []);
  const falseStays = checks.filter(Boolean).length;
  const datesArrivals = keepsArrivalTimes(sample, times);
  const leavingAges = sample.flatMap((own) =>
    own.filter((report, at) => at > 0 && saysStopped(own[at - 1]) && !saysStopped(report)).map(ageOf),
  );
  const hasFixes = 2 * reports.filter(hasFix).length > reports.length;
  const habits = {
    namesStops: 2 * reports.filter(namesStop).length > reports.length,
    hasFixes,
    showsStays: reports.some(saysStopped),
    hasFalseStays: falseStays >= FEWEST_CASES && falseStays > MOST_FALSE_STAYS * checks.length,
    datesArrivals,
    // A time that is renewed on the move is always fresh. One that dates an event is half a poll old, on average.
    datesDepartures: datesArrivals && (hasFixes || median(leavingAges) >= (timeline.interval ?? 0) / 4),
    lingers:
      !hasFixes &&
      reports.length >= 4 * FEWEST_CASES &&
      reports.filter(saysStopped).length > 0.95 * reports.filter(namesStop).length,
    freshAge: quantile(ofFirstDay.flat().map(ageOf), 0.25),
  };
  return { habits, checkedStays: { checked: checks.length, disagreed: falseStays } };
}

/** `undefined` where the report has nothing to check its status by. */
function isFalseStay(report: PositionSpan, schedule: Schedule | undefined): boolean | undefined {
  const stop = hasFix(report) ? schedule?.stopsById.get(report.stopId) : undefined;
  const away = stop?.located
    ? metresBetween(report.latitude, report.longitude, stop.latitude, stop.longitude)
    : NaN;
  if (Number.isNaN(away) && Number.isNaN(report.speed)) return undefined;
  return away > ELSEWHERE || report.speed > WALKING_PACE;
}

/** Whether stays keep one timestamp for longer than a moving vehicle does. */
function keepsArrivalTimes(sample: readonly PositionSpan[][], times: readonly number[]): boolean {
  const renewal = median(
    sample.flatMap((own) =>
      own.flatMap((report, at) => {
        const gap = report.timestamp - own[at - 1]?.timestamp;
        return gap > 0 && !saysStopped(own[at - 1]) ? gap : [];
      }),
    ),
  );
  let [kept, renewed] = [0, 0];
  for (const own of sample) {
    for (let from = 0, to = 0; from < own.length; from = ++to) {
      const first = own[from];
      if (!saysStopped(first) || !first.timestamp) continue;
      while (
        own[to + 1] &&
        saysStopped(own[to + 1]) &&
        own[to + 1].stopId === first.stopId &&
        own[to + 1].sequence === first.sequence
      )
        to++;
      // Polls are not quite evenly spaced.
      if (times[own[to].last] - times[first.first] < (0.9 * renewal || 1)) continue;
      if (own[to].timestamp === first.timestamp) kept++;
      else renewed++;
    }
  }
  return kept >= FEWEST_CASES && kept > 2 * renewed;
}
