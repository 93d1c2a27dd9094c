/** States trips in the terms of the feed that predicted them, as plain data that a pool worker can score against. */
import { hashText } from '../../base/hash';
import { subjectKey, TRIP_RELATIONSHIP } from '../../realtime/subject';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import type { Source } from '../../trips/events/trip';
import type { Match } from '../../trips/matching/match';
import { Plan } from '../../trips/matching/plan';
import { scheduledPattern } from '../../trips/repairs/fields';
import type { RepairKind } from '../../trips/repairs/kinds';
import type { TracedStream } from '../../trips/streams/traced';
import type { Observer } from '../observations';
import { isObserved } from '../served';
import { HORIZON } from './benchmark';
import type { Listing, StreamReading, Target } from './scorer';
import type { Call } from './sums';

/** A rider's app can carry a delay along only those trips that it can find in the schedule. */
const NAMED_MATCHES: readonly Match['by'][] = ['trip_id', 'partial_id', 'route_and_start'];
/** Such trips list their whole journey. */
const SELF_DESCRIBED: readonly number[] = [TRIP_RELATIONSHIP.REPLACEMENT, TRIP_RELATIONSHIP.NEW];

const updatesOf = ({ sources = [] }: LoggedTrip): Source[] =>
  sources.filter(({ trail }) => trail.kind === 'update');

/** The snapshots that list a trip while one of its observed calls is within the horizon. `null` if none does. */
export function snapshotsToScore(
  trip: LoggedTrip,
  { timeline }: TracedStream,
  { logbook }: Observer,
): { first: number; last: number } | null {
  let [from, to] = [Infinity, 0];
  for (let row = trip.firstEvent; row < trip.firstEvent + trip.eventCount; row++) {
    if (!isObserved(logbook, row)) continue;
    from = Math.min(from, logbook.events.arrival[row] - HORIZON);
    to = Math.max(to, logbook.events.arrival[row], logbook.events.departure[row]);
  }
  const updates = updatesOf(trip);
  const first = Math.max(timeline.indexFrom(from), Math.min(...updates.map(({ first }) => first)));
  const last = Math.min(timeline.indexFrom(to + 1) - 1, Math.max(...updates.map(({ last }) => last)));
  return first <= last ? { first, last } : null;
}

/** It changes with whatever would change a trip's sums: its calls, its snapshots, or how its stream is read. */
export function signatureOf(
  trip: LoggedTrip,
  { snapshots, repairs }: TracedStream,
  { first, last }: { first: number; last: number },
  { logbook }: Observer,
): number {
  let hash = hashText(`${repairs.shifts.stopTimes} ${repairs.log.skipped.join()} ${trip.match?.by}`);
  const add = (value: number): void => void (hash = Math.imul(hash ^ (hash >>> 15) ^ value, 0x9e3779b1));
  for (let at = first; at <= last; at++) add(snapshots[at].time + snapshots[at].hash);
  const { action, arrival, departure, scheduledArrival, sequence } = logbook.events;
  for (let row = trip.firstEvent; row < trip.firstEvent + trip.eventCount; row++)
    for (const column of [action, arrival, departure, scheduledArrival, sequence]) add(column[row]);
  return hash;
}

export const callsOf = ({ firstEvent, eventCount }: LoggedTrip, { events, stopIds }: Logbook): Call[] =>
  Array.from({ length: eventCount }, (_, place) => ({
    stopId: stopIds[events.stop[firstEvent + place]],
    arrival: events.arrival[firstEvent + place],
  }));

export function targetOf(trip: LoggedTrip, stream: TracedStream, observer: Observer): Target {
  const { logbook, departures } = observer;
  const { events, stopIds } = logbook;
  const rows = Array.from({ length: trip.eventCount }, (_, call) => trip.firstEvent + call);
  const calls = {
    sequences: rows.map((row) => events.sequence[row]),
    scheduledArrivals: rows.map((row) => events.scheduledArrival[row] || NaN),
    scheduledDepartures: rows.map((row) => events.scheduledDeparture[row] || NaN),
  };
  return {
    stopIds: rows.map((row) => stopIds[events.stop[row]]),
    arrivals: rows.map((row) => (isObserved(logbook, row) ? events.arrival[row] : NaN)),
    departures: rows.map((row) => departures[row] || NaN),
    roughTimes: rows.map((row) => events.arrival[row] || events.scheduledArrival[row]),
    startsAtOrigin: observer.isOrigin(rows[0]),
    listings: updatesOf(trip).map(({ trail: { subject, twins, twin }, first, last }): Listing => {
      const { match } = trip;
      const meant = match?.detour && !subject.modified ? withoutDetour(calls, match) : calls;
      const base = stream.repairs.indexBases.update;
      const counted = base >= 0 && scheduledPattern(stream.timetables.best, subject);
      const indexOf = (sequence: number, all: readonly number[]): number =>
        all.includes(sequence) ? base + all.indexOf(sequence) : -1;
      return {
        key: subjectKey(subject),
        twins,
        twin,
        first,
        last,
        ...meant,
        sequences: counted ? meant.sequences.map((own) => indexOf(own, counted.sequences)) : meant.sequences,
        carriesDelays:
          match !== null &&
          NAMED_MATCHES.includes(match.by) &&
          !SELF_DESCRIBED.includes(subject.relationship),
      };
    }),
  };
}

type Numbering = Pick<Listing, 'sequences' | 'scheduledArrivals' | 'scheduledDepartures'>;

/** An update by the plain trip ID counts stops and delays by the trip as the schedule has it. */
function withoutDetour({ sequences }: Numbering, match: Match): Numbering {
  const { pattern, origins } = match.detour!;
  const plan = new Plan(match).unmodified;
  const calls = sequences.map((sequence) => origins[pattern.sequences.indexOf(sequence)]);
  return {
    sequences: calls.map((call) => plan.sequences[call] ?? -1),
    scheduledArrivals: calls.map((call) => plan.offset + plan.arrivals[call]),
    scheduledDepartures: calls.map((call) => plan.offset + plan.departures[call]),
  };
}

/** `stopIds` are those that its trips call at. */
export function readingOf(
  { repairs, timetables, snapshots }: TracedStream,
  stopIds: readonly string[],
): StreamReading {
  const { log } = repairs;
  const isRepaired = (wanted: RepairKind): boolean =>
    log.allows(wanted) && log.repairs.some(({ kind }) => kind === wanted);
  const stops = timetables.best?.stops ?? [];
  const used = new Set(stopIds.map((id) => timetables.best?.stopsById.get(id)?.parent));
  const stations = new Map(
    stops.flatMap(({ id, parent }) => (parent && used.has(parent) ? [[id, parent.id] as const] : [])),
  );
  // A platform of New York's subway is its station's ID and a direction, also where no schedule says so.
  for (const station of snapshots[0].nyct ? stopIds.map((id) => id.slice(0, -1)) : [])
    stations.set(`${station}N`, station).set(`${station}S`, station);
  return {
    timeShift: repairs.shifts.stopTimes,
    rollsDates: log.allows('dates'),
    omitsZeroDelays: repairs.omitsZeroDelays,
    shufflesLists: repairs.shufflesLists,
    renumbersLists: isRepaired('sequences') && !(repairs.indexBases.update >= 0),
    stations,
  };
}
