/** Each route in each direction: the order of its stops, and where it goes. */
import { getOrAdd, groupBy, sumOf } from '../base/collections';
import { FNV_PRIME } from '../base/hash';
import { stopName } from '../schedule/labels';
import type { Schedule } from '../schedule/schedule';
import type { Pattern } from '../schedule/trips';
import type { DueRun } from '../trips/events/dueRuns';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import { nameOfStop, scheduleOf } from '../trips/events/tables';

export interface Line {
  routeId: string;
  /** -1 for trips that have neither a direction nor stops. */
  directionId: number;
  /** Whether none of its trips gave that number, so that it comes from the order of their stops. */
  isInferred: boolean;
  /** Where its trips end. It differs between the directions of a route. */
  towards: string;
  /** In the order that trips pass them. A stop that they pass twice is listed twice. */
  stopIds: string[];
  tripCount: number;
  /** What names its route and stops. */
  schedule: Schedule | undefined;
}

/** The trips of a route that have the same direction and stops. */
interface Variant {
  routeId: string;
  directionId: number;
  planned: readonly string[];
  seen: readonly string[];
  schedule: Schedule | undefined;
  trips: number[];
}

/** Trips go the same way as others if they share this much of their order, as a branch does with its trunk. */
const LEAST_AGREEMENT = 1 / 3;
/** A second destination is named where this share of trips go there. */
const NAMED_BRANCH = 0.25;

const courseOf = ({ planned, seen }: Variant): readonly string[] => (planned.length > 0 ? planned : seen);

export class Lines {
  readonly all: Line[] = [];
  /** For each trip of the logbook, its place in `all`. */
  readonly ofTrip: Int32Array;
  private readonly byRoute = new Map<string, Line[]>();
  /** By pattern, route ID and direction. */
  private readonly scheduled = new Map<Pattern, Map<string | undefined, Map<number, number>>>();

  constructor(
    private readonly logbook: Logbook,
    schedules: ReadonlyMap<string, Schedule>,
  ) {
    this.ofTrip = new Int32Array(logbook.trips.length);
    // Directions that are given come first, and then the fullest trips, for the others to be held against.
    const weight = (variant: Variant): number => variant.trips.length * courseOf(variant).length ** 2;
    const variants = variantsOf(logbook, schedules).sort(
      (a, b) => Number(b.directionId >= 0) - Number(a.directionId >= 0) || weight(b) - weight(a),
    );
    const byLine = groupBy(variants, (variant) => {
      const line = this.place(variant.routeId, variant.directionId, courseOf(variant), variant.schedule);
      weave(line.stopIds, variant.planned);
      weave(line.stopIds, variant.seen);
      line.tripCount += variant.trips.length;
      return line;
    });
    this.all.forEach((line, number) => {
      for (const { trips } of byLine.get(line)!) for (const trip of trips) this.ofTrip[trip] = number;
      line.towards = this.destinationOf(line, byLine.get(line)!);
    });
    for (const lines of this.byRoute.values()) this.tellApart(lines);
  }

  ofRoute(routeId: string): readonly Line[] {
    return this.byRoute.get(routeId) ?? [];
  }

  /** The place in `all` of a scheduled run's line, which is added if no trip showed it. */
  ofRun({ trip: { route, directionId, pattern }, schedule }: Pick<DueRun, 'trip' | 'schedule'>): number {
    const byRoute = getOrAdd(this.scheduled, pattern, () => new Map());
    const known = getOrAdd(byRoute, route?.id, () => new Map());
    return getOrAdd(known, directionId, () => {
      const line = this.place(route?.id ?? '', directionId, pattern.stopIds, schedule);
      const last = pattern.stopIds.at(-1) ?? '';
      line.towards ||= stopName(schedule, last) || last;
      weave(line.stopIds, pattern.stopIds);
      return this.all.indexOf(line);
    });
  }

  nameOfStop({ schedule }: Line, id: string): string {
    return nameOfStop(this.logbook, schedule, id);
  }

  private place(routeId: string, given: number, stopIds: readonly string[], schedule?: Schedule): Line {
    const lines = getOrAdd(this.byRoute, routeId, () => []);
    const directionId = given >= 0 || stopIds.length === 0 ? given : directionAmong(lines, stopIds);
    let line = lines.find((other) => other.directionId === directionId);
    if (!line) {
      line = {
        routeId,
        directionId,
        isInferred: given < 0,
        towards: '',
        stopIds: [],
        tripCount: 0,
        schedule,
      };
      lines.push(line);
      this.all.push(line);
    }
    return line;
  }

  private destinationOf(line: Line, variants: readonly Variant[]): string {
    const ends = groupBy(variants, (variant) => {
      const last = courseOf(variant).at(-1) ?? '';
      return this.nameOfStop(line, last) || last;
    });
    const counted = Array.from(ends, ([name, ending]) => ({
      name,
      count: sumOf(ending, ({ trips }) => trips.length),
    }));
    return counted
      .filter(({ name }) => name !== '')
      .sort((a, b) => b.count - a.count)
      .filter(({ count }, at) => at === 0 || (at === 1 && count >= NAMED_BRANCH * line.tripCount))
      .map(({ name }) => name)
      .join(' or ');
  }

  /** Loops end where they began whichever way they go, so an early stop tells them apart. */
  private tellApart(lines: readonly Line[]): void {
    for (const alike of groupBy(lines, ({ towards }) => towards).values()) {
      if (alike.length < 2) continue;
      const vias = alike.map((line) => {
        const id = line.stopIds[Math.floor(line.stopIds.length / 4)] ?? '';
        return this.nameOfStop(line, id) || id;
      });
      const differ = new Set(vias).size === alike.length;
      alike.forEach((line, at) => (line.towards += differ ? ` via ${vias[at]}` : ` (${line.directionId})`));
    }
  }
}

/** From 1, where each step of `stopIds` goes forwards along `order`, to -1, where each goes backwards. */
export function agreement(order: readonly string[], stopIds: readonly string[]): number {
  const places = new Map<string, number>();
  // Backwards, so that a stop that comes twice keeps its first place.
  for (let at = order.length - 1; at >= 0; at--) places.set(order[at], at);
  if (stopIds.length === 1) return Number(places.has(stopIds[0]));
  let [steps, last] = [0, -1];
  for (const id of stopIds) {
    const place = places.get(id);
    if (place === undefined) continue;
    if (last >= 0) steps += Math.sign(place - last);
    last = place;
  }
  return steps / Math.max(1, stopIds.length - 1);
}

function directionAmong(lines: readonly Line[], stopIds: readonly string[]): number {
  const [out, back] = [0, 1].map((directionId) => {
    const line = lines.find((other) => other.directionId === directionId);
    // A direction that has no trips yet takes those that fit no other.
    return line ? agreement(line.stopIds, stopIds) : LEAST_AGREEMENT;
  });
  return back > out ? 1 : 0;
}

function variantsOf(
  { trips, events, stopIds }: Logbook,
  schedules: ReadonlyMap<string, Schedule>,
): Variant[] {
  const byPattern = new Map<Pattern | undefined, Map<string, Variant>>();
  trips.forEach((trip: LoggedTrip, at) => {
    const { routeId, directionId, firstEvent, eventCount, match } = trip;
    const end = firstEvent + eventCount;
    let hash = eventCount;
    for (let row = firstEvent; row < end; row++) hash = Math.imul(hash, FNV_PRIME) ^ events.stop[row];
    const variants = getOrAdd(byPattern, match?.trip.pattern, () => new Map());
    getOrAdd(variants, `${directionId} ${hash} ${routeId}`, () => ({
      routeId,
      directionId,
      planned: match?.trip.pattern.stopIds ?? [],
      seen: Array.from(events.stop.subarray(firstEvent, end), (code) => stopIds[code]),
      schedule: scheduleOf(trip, schedules),
      trips: [],
    })).trips.push(at);
  });
  return [...byPattern.values()].flatMap((variants) => [...variants.values()]);
}

function holdsInOrder(order: readonly string[], stopIds: readonly string[]): boolean {
  let found = 0;
  for (let at = 0; at < order.length && found < stopIds.length; at++)
    if (order[at] === stopIds[found]) found++;
  return found === stopIds.length;
}

/** New stops go just before the known stop that follows them. A branch at the end goes last, in one piece. */
export function weave(order: string[], stopIds: readonly string[]): void {
  if (holdsInOrder(order, stopIds)) return;
  const visits = new Map<string, number>();
  let waiting: string[] = [];
  for (const id of stopIds) {
    const earlier = visits.get(id) ?? 0;
    visits.set(id, earlier + 1);
    let at = order.indexOf(id);
    for (let visit = 0; visit < earlier && at >= 0; visit++) at = order.indexOf(id, at + 1);
    if (at < 0) waiting.push(id);
    else if (waiting.length > 0) {
      order.splice(at, 0, ...waiting);
      waiting = [];
    }
  }
  order.push(...waiting);
}
