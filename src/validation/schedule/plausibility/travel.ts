/** Travel from one stop to the next. A pair of stops has one issue for each rule, whichever way trips run. */
import { getOrAdd } from '../../../base/collections';
import { metresBetween } from '../../../base/geo';
import { formatClock } from '../../../base/time';
import type { Route, Stop } from '../../../schedule/network';
import type { StopTimes } from '../../../schedule/calls';
import { leavesAt, type Pattern, reachesAt, type ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { DEFAULT_SPEED_LIMITS } from '../speedLimits';
import { aboutStop, isOnEarth, relatedRoute, relatedStop, stopLabel } from './subjects';

const CLOSE_METRES = 10;
/** Timetables are often rounded to the minute, so a shorter hop may take no time. */
const INSTANT_METRES = 500;
const SLOW_METRES_A_SECOND = 0.1;
const KMH = 3.6;

const CLOSE_STOPS: Rule = {
  code: 'CloseStops',
  severity: 'Information',
  explanation: `Two stops that follow each other on a trip are less than ${CLOSE_METRES} m apart, or are the same stop.`,
  fix: 'Correct their coordinates. If they are one stop, use one stop time with both an arrival and a departure.',
};

const NULL_DURATION: Rule = {
  code: 'NullDuration',
  severity: 'Warning',
  explanation: `A trip takes no time at all between two stops that are more than ${INSTANT_METRES} m apart.`,
  fix: 'Give times to the second, or leave them empty at stops that are not timepoints.',
};

const EXCESSIVE_SPEED: Rule = {
  code: 'ExcessiveSpeed',
  severity: 'Information',
  explanation:
    'Even in a straight line, a trip would have to pass the top speed of its mode between two stops that have times.',
  fix: 'Check the times, the stops’ coordinates and the route_type. If the speed is real, raise the limit with a custom rule.',
  alsoKnownAs: ['fast_travel_between_consecutive_stops'],
};

const NEGATIVE_TRAVEL_TIME: Rule = {
  code: 'NegativeTravelTime',
  severity: 'Warning',
  explanation: 'A trip reaches a stop before it has left an earlier one.',
  fix: 'Correct the times or the stop_sequence. After midnight, count on from 24:00:00.',
  alsoKnownAs: ['stop_time_with_arrival_before_previous_departure_time'],
};

const SLOW: Rule = {
  code: 'Slow',
  severity: 'Information',
  explanation: `A trip covers the straight line between two stops at less than ${SLOW_METRES_A_SECOND} m/s.`,
  fix: 'Check the times and the stops’ coordinates. Show a wait as a departure later than the arrival.',
};

const RULES = [CLOSE_STOPS, NULL_DURATION, EXCESSIVE_SPEED, NEGATIVE_TRAVEL_TIME, SLOW];

/** The first trip found to break a rule between two stops, and the routes of all that do. */
interface BadHop {
  rule: Rule;
  trip: ScheduledTrip;
  origin: Stop;
  destination: Stop;
  /** The row of stop_times.txt at the destination. */
  row: number;
  metres: number;
  departure: number;
  arrival: number;
  routes: Set<Route>;
}

export const TRAVEL_CHECK: ScheduleCheck = {
  rules: RULES,
  run(schedule, report, { speedLimits }) {
    const limitOf = ({ route }: ScheduledTrip): number => {
      const mode = route?.mode ?? 'other';
      return speedLimits[mode] ?? DEFAULT_SPEED_LIMITS[mode];
    };
    const badHops = new Map<string, BadHop>();
    for (const pattern of schedule.patterns) {
      const scanner = new PatternScanner(pattern, schedule.stopTimes, badHops);
      for (const trip of pattern.trips) scanner.scan(trip, limitOf(trip) / KMH);
    }
    for (const badHop of badHops.values()) {
      report(badHop.rule, () => ({
        ...aboutStop(badHop.origin, badHop.destination),
        file: 'stop_times.txt',
        row: badHop.row,
        related: [relatedStop(badHop.destination), ...Array.from(badHop.routes, relatedRoute)],
        details: detailsOf(badHop, limitOf(badHop.trip)),
      }));
    }
  },
};

function distance(a: Stop | null, b: Stop | null): number {
  return isOnEarth(a) && isOnEarth(b) ? metresBetween(a.latitude, a.longitude, b.latitude, b.longitude) : NaN;
}

class PatternScanner {
  /** To each stop from the one before; `NaN`, which fails every comparison, where a place is unknown. */
  private readonly metres: Float64Array;
  /** Most trips of a pattern repeat the same faults, so each is looked up once. */
  private readonly known = new Map<number, BadHop>();
  private readonly scanned = new Map<number, Route | null>();

  constructor(
    private readonly pattern: Pattern,
    private readonly times: StopTimes,
    private readonly badHops: Map<string, BadHop>,
  ) {
    const { stops } = pattern;
    this.metres = new Float64Array(stops.length);
    for (let at = 1; at < stops.length; at++) this.metres[at] = distance(stops[at - 1], stops[at]);
  }

  scan(trip: ScheduledTrip, topSpeed: number): void {
    // Trips of one route that share a timing have the same faults.
    if (this.scanned.get(trip.timing) === trip.route) return;
    this.scanned.set(trip.timing, trip.route);
    let timed = -1;
    let departure = -1;
    for (let at = 0; at < this.metres.length; at++) {
      const arrival = reachesAt(trip, at);
      if (arrival < 0) continue;
      if (timed >= 0) {
        const seconds = arrival - departure;
        if (seconds < 0) this.note(NEGATIVE_TRAVEL_TIME, trip, timed, at, departure, arrival);
        const metres = timed === at - 1 ? this.metres[at] : this.metresOver(timed, at);
        const rule = ruleBroken(metres, seconds, topSpeed);
        // With untimed stops between, a trip may be slow or come back to where it was for good reason.
        if (rule && (timed === at - 1 || rule === EXCESSIVE_SPEED || rule === NULL_DURATION))
          this.note(rule, trip, timed, at, departure, arrival);
      }
      timed = at;
      departure = leavesAt(trip, at);
    }
  }

  /** By way of the stops between, or straight where one of them has no place. */
  private metresOver(first: number, last: number): number {
    let metres = 0;
    for (let at = first + 1; at <= last; at++) metres += this.metres[at];
    return Number.isNaN(metres) ? distance(this.pattern.stops[first], this.pattern.stops[last]) : metres;
  }

  private note(
    rule: Rule,
    trip: ScheduledTrip,
    first: number,
    second: number,
    departure: number,
    arrival: number,
  ): void {
    const { stops } = this.pattern;
    const [origin, destination] = [stops[first], stops[second]];
    if (!origin || !destination) return;
    const hop = (first * stops.length + second) * RULES.length + RULES.indexOf(rule);
    const { routes } = getOrAdd(this.known, hop, () => {
      const pair = `${rule.code} ${Math.min(origin.row, destination.row)} ${Math.max(origin.row, destination.row)}`;
      const row = this.times.rows[trip.from + second];
      return getOrAdd(this.badHops, pair, () => ({
        rule,
        trip,
        origin,
        destination,
        row,
        metres: this.metresOver(first, second),
        departure,
        arrival,
        routes: new Set<Route>(),
      }));
    });
    if (trip.route) routes.add(trip.route);
  }
}

function ruleBroken(metres: number, seconds: number, topSpeed: number): Rule | null {
  if (metres < CLOSE_METRES) return CLOSE_STOPS;
  if (seconds <= 0) return seconds === 0 && metres > INSTANT_METRES ? NULL_DURATION : null;
  if (metres > topSpeed * seconds) return EXCESSIVE_SPEED;
  return metres < SLOW_METRES_A_SECOND * seconds ? SLOW : null;
}

function detailsOf(
  { rule, trip, origin, destination, metres, departure, arrival }: BadHop,
  limit: number,
): string {
  const seconds = arrival - departure;
  const hop = `Trip ${trip.id} leaves ${stopLabel(origin)} at ${formatClock(departure)} and reaches ${stopLabel(destination)} at ${formatClock(arrival)}`;
  if (rule === NEGATIVE_TRAVEL_TIME) return `${hop}, ${-seconds} s earlier.`;
  if (rule === NULL_DURATION) return `${hop}, ${metres.toFixed(0)} m away.`;
  if (rule === CLOSE_STOPS) {
    return origin === destination
      ? `Trip ${trip.id} calls at ${stopLabel(origin)} twice in a row.`
      : `${hop}, only ${metres.toFixed(1)} m away.`;
  }
  const speed = `${hop}: ${metres.toFixed(0)} m in ${seconds} s is ${((metres / seconds) * KMH).toFixed(2)} km/h`;
  return rule === SLOW
    ? `${speed}, below ${(SLOW_METRES_A_SECOND * KMH).toFixed(2)} km/h.`
    : `${speed}, above the limit of ${limit} km/h.`;
}
