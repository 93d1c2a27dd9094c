/** Finds the scheduled trips of runs that no ID names, by when they served their stops. One run gets one trip. */
import { addTo, getOrAdd, groupBy } from '../../base/collections';
import { median } from '../../base/statistics';
import { gtfsDate, localDay, MINUTE, serviceDayStart } from '../../base/time';
import type { Schedule } from '../../schedule/schedule';
import { arrivalOf, departureOf, lastCallOf, type Pattern, type ScheduledTrip } from '../../schedule/trips';
import { type Match, MISMATCHES } from '../matching/match';
import { Plan } from '../matching/plan';
import { indexOf } from '../matching/tripIndex';
import type { Timetables } from '../streams/timetables';
import { isServed, scheduleEvents, type StopEvent, type Trip } from './trip';

export interface UnmatchedRun {
  trip: Trip;
  events: StopEvent[];
  /** Whether its stops were found from its path, and the block that its vehicle gave, if any. */
  isTraced: boolean;
  blockId: string;
}

interface Option {
  match: Match;
  /** How unlikely, as a logarithm: by itself, and with the vehicle's other runs. */
  own: number;
  cost: number;
}

/** The seconds early and late that make a trip e times less likely: at the start of a run, on its way, and over the whole of it. */
const SCALES = {
  start: { early: 60, late: 150 },
  midway: { early: 120, late: 240 },
  whole: { early: 400, late: 800 },
};
/** For each stop that only the run or only the pattern has. */
const STOP_COST = 0.5;
const LEAST_SHARED = 0.75;
const FEWEST_CALLS = 3;
/** For a vehicle that changes blocks between two runs. */
const BLOCK_CHANGE = 3;
/** Beyond this, a run is likelier an extra one: about twenty minutes late. */
const HIGHEST_COST = 9;
/** The best trip must be ahead of the next by this much: twice as likely. */
const CLEAR_LEAD = 0.7;

/** The scheduled runs that trips have been matched to. */
export class TakenRuns {
  private readonly byDay = new Map<number, Set<ScheduledTrip>>();

  add({ trip, day, isCopy }: Match): void {
    if (!isCopy) getOrAdd(this.byDay, day, () => new Set()).add(trip);
  }

  has({ trip, day }: Match): boolean {
    return this.byDay.get(day)?.has(trip) ?? false;
  }
}

/** Matches those that it can, in place. */
export function matchByTime(runs: readonly UnmatchedRun[], timetables: Timetables, taken: TakenRuns): void {
  const open = new Map(
    runs.map((run) => [
      run,
      timetables.inForce(run.trip.startTime).flatMap((schedule) => optionsFor(run, schedule)),
    ]),
  );
  const vehicles = groupBy(runs, ({ trip }) => trip.vehicleIds.at(-1) ?? '');
  vehicles.delete('');
  for (const own of vehicles.values()) {
    const inOrder = own.toSorted((a, b) => a.trip.startTime - b.trip.startTime);
    weighBlocks(inOrder.map((run) => open.get(run)!).filter(({ length }) => length > 0));
  }
  const leftOf = (run: UnmatchedRun): Option[] =>
    open
      .get(run)!
      .filter(({ match }) => !taken.has(match))
      .sort((a, b) => a.cost - b.cost);
  const leadOf = ([best, next]: Option[]): number => (best ? (next?.cost ?? Infinity) - best.cost : 0);
  // The run that fits a trip best takes it first, which may settle another's doubt.
  for (let isSettling = true; isSettling;) {
    isSettling = false;
    const waiting = [...open.keys()]
      .map((run) => ({ run, own: leftOf(run)[0]?.own ?? Infinity }))
      .sort((a, b) => a.own - b.own || 0);
    for (const { run, own } of waiting) {
      const left = leftOf(run);
      if (leadOf(left) < CLEAR_LEAD || left[0].own !== own) {
        isSettling ||= left.length > 0 && left[0].own !== own;
        continue;
      }
      taken.add(left[0].match);
      apply(run, left[0].match);
      open.delete(run);
      isSettling = true;
    }
  }
  for (const run of open.keys()) {
    if (leftOf(run).length > 0) run.trip.mismatch = MISMATCHES.ambiguous.reason;
    else if (run.isTraced) run.trip.mismatch = MISMATCHES.noTime.reason;
  }
}

function apply({ trip, events, isTraced }: UnmatchedRun, match: Match): void {
  // The numbers of a traced run are those of whichever trip stood for its pattern.
  if (isTraced) for (const event of events) event.sequence = -1;
  scheduleEvents(events, new Plan(match));
  Object.assign(trip, {
    match,
    mismatch: '',
    startDate: gtfsDate(match.day),
    routeId: trip.routeId || (match.trip.route?.id ?? ''),
  });
  if (trip.directionId < 0) trip.directionId = match.trip.directionId;
}

const patternsByStation = new WeakMap<Schedule, Map<string, Pattern[]>>();

function patternsAt(schedule: Schedule, stopId: string): Pattern[] {
  const index = indexOf(schedule);
  if (!patternsByStation.has(schedule)) {
    const patterns = new Map<string, Pattern[]>();
    for (const pattern of schedule.patterns)
      for (const station of new Set(index.stationsOf(pattern)))
        if (station !== '') addTo(patterns, station, pattern);
    patternsByStation.set(schedule, patterns);
  }
  return patternsByStation.get(schedule)!.get(index.stationOf(stopId)) ?? [];
}

const unlikeliness = (late: number, scale: { early: number; late: number }): number =>
  late < 0 ? -late / scale.early : late / scale.late;

function optionsFor({ trip, events, isTraced, blockId }: UnmatchedRun, schedule: Schedule): Option[] {
  const timed = events.flatMap((event, at) => (isServed(event.action) && event.departure > 0 ? at : []));
  if (timed.length < Math.min(FEWEST_CALLS, Math.max(2, events.length))) return [];
  const zone = schedule.timeZone ?? 'UTC';
  const today = localDay(events[timed[0]].departure, zone);
  const route = schedule.routesById.get(trip.routeId);
  const by = isTraced ? 'path_and_time' : 'stops_and_time';
  return patternsAt(schedule, events[timed[timed.length >> 1]].stopId).flatMap((pattern) => {
    const trips = pattern.trips.filter(
      (one) =>
        one.frequencies.length === 0 &&
        (!route || one.route === route) &&
        (!blockId || !one.blockId || one.blockId === blockId),
    );
    if (trips.length === 0) return [];
    const stops = events.map(({ stopId }) => ({ stopId, sequence: -1, call: -1 }));
    new Plan({ schedule, trip: trips[0], day: today, offset: NaN, by }).assignCalls(stops);
    const shared = stops.filter(({ call }) => call >= 0);
    const known = timed.filter((at) => stops[at].call >= 0);
    if (shared.length < LEAST_SHARED * stops.length || known.length === 0) return [];
    // Where the data hides an end of the run, the pattern may well go on.
    const spanned = trip.clean ? pattern.stops.length : shared[shared.length - 1].call - shared[0].call + 1;
    const misfit = STOP_COST * Math.sqrt(stops.length + spanned - 2 * shared.length);
    return [today - 1, today].flatMap((day) => {
      const offset = serviceDayStart(day, zone);
      return trips.flatMap((one) => {
        if (
          !one.service?.runsOn(day) ||
          offset + departureOf(one, 0) > trip.startTime + 20 * MINUTE ||
          offset + arrivalOf(one, lastCallOf(one)) < trip.startTime - 60 * MINUTE
        )
          return [];
        const match: Match = { schedule, trip: one, day, offset, by };
        const planned = new Plan(match).departures;
        const lates = known.map((at) => events[at].departure - offset - planned[stops[at].call]);
        const own =
          misfit +
          unlikeliness(
            median(lates.slice(0, FEWEST_CALLS)),
            stops[known[0]].call < FEWEST_CALLS ? SCALES.start : SCALES.midway,
          ) +
          unlikeliness(median(lates), SCALES.whole);
        return own <= HIGHEST_COST ? { match, own, cost: own } : [];
      });
    });
  });
}

/** A vehicle usually works one block all day, so each run's options are weighed by those of the runs before and after. */
function weighBlocks(runs: readonly Option[][]): void {
  const change = (a: Option, b: Option): number =>
    a.match.trip.blockId === b.match.trip.blockId && a.match.trip !== b.match.trip ? 0 : BLOCK_CHANGE;
  for (const inOrder of [runs, runs.toReversed()]) {
    let before: { option: Option; total: number }[] = [];
    for (const options of inOrder) {
      const least = Math.min(...before.map(({ total }) => total));
      const earlier = before;
      before = options.map((option) => {
        const carried =
          earlier.length === 0
            ? 0
            : Math.min(...earlier.map((other) => other.total + change(other.option, option))) - least;
        option.cost += carried;
        return { option, total: option.own + carried };
      });
    }
  }
}
