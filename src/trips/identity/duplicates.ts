/** Finds the trip updates that describe a run which another update describes too. */
import { addTo, lazy } from '../../base/collections';
import { arrivalOf, departureOf } from '../../schedule/trips';
import { MINUTE } from '../../base/time';
import { isCanceled, type Subject, TRIP_RELATIONSHIP, tripIdOf, tripNameOf } from '../../realtime/subject';
import { delayOf, dueTime, type Forecast, type ListedStop, type UpdateSpan } from '../../trails/trail';
import type { StreamReader } from '../streams/reader';
import { differ, vehicleKey } from './linking';
import { type Run, stopKey } from './runs';

/** One vehicle's trip, as the updates tell it. */
export interface UpdateChain {
  /** The pieces that are read, in order. */
  runs: Run[];
  /** Pieces that say the same in other words, and pieces that only repeat the timetable beside it. */
  twins: Run[];
  phantoms: Run[];
}

/** Two listings of one vehicle give a stop times this close: where they may be two vehicles' own, and otherwise. */
const SAME_MOMENT = { equals: 30, otherwise: 2 * MINUTE };
const AGREEING_SHARE = 0.7;
/** An ID with more listings at once than this is a placeholder, and they are different vehicles. */
const MOST_LISTINGS = 12;

const { ADDED, NEW, DUPLICATED } = TRIP_RELATIONSHIP;

const subjectOf = (runs: readonly Run[]): Subject => runs[0].trail.subject;
const lastOf = (runs: readonly Run[]): number => runs[runs.length - 1].last;
const startOf = ({ copy, startTime, modified }: Subject): string =>
  copy?.startTime || startTime || (modified?.startTime ?? '');

/** `reportsPosition` says whether a trip's vehicle is in the feed of positions. */
export function mergeDuplicates(
  chains: readonly Run[][],
  reader: StreamReader,
  reportsPosition: (subject: Subject) => boolean,
): UpdateChain[] {
  const merged = chains.map((runs): UpdateChain => ({ runs, twins: [], phantoms: [] }));
  const absorbed = new Set<UpdateChain>();
  for (const namesakes of byName(merged)) {
    let live: UpdateChain[] = [];
    for (const chain of namesakes) {
      live = live.filter((other) => !absorbed.has(other) && lastOf(other.runs) >= chain.runs[0].first);
      for (const other of live.length < MOST_LISTINGS ? live : []) {
        if (absorbed.has(chain) || absorbed.has(other)) continue;
        const dropped = merge(other, chain, reader, reportsPosition);
        if (dropped) absorbed.add(dropped);
      }
      live.push(chain);
    }
  }
  return merged.filter((chain) => !absorbed.has(chain));
}

/** A second listing with no vehicle may be named after its trip, as `T1#42` is after `T1`. */
function byName(chains: readonly UpdateChain[]): UpdateChain[][] {
  const groups = new Map<string, UpdateChain[]>();
  const names = lazy(() => new Set(chains.map(({ runs }) => tripNameOf(subjectOf(runs)))));
  for (const chain of chains) {
    const subject = subjectOf(chain.runs);
    const name = tripNameOf(subject);
    const stems = vehicleKey(subject)
      ? []
      : Array.from(name.matchAll(/[^\p{L}\p{N}]/gu), ({ index }) => name.slice(0, index));
    for (const key of new Set([name, subject.tripId, ...stems.filter((stem) => names().has(stem))]))
      if (key !== '') addTo(groups, key, chain);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** Gives the one that became part of the other, if either did. */
function merge(
  one: UpdateChain,
  other: UpdateChain,
  reader: StreamReader,
  reportsPosition: (subject: Subject) => boolean,
): UpdateChain | undefined {
  const [a, b] = [subjectOf(one.runs), subjectOf(other.runs)];
  if (differ(startOf(a), startOf(b)) || differ(a.routeId, b.routeId) || isCanceled(a) !== isCanceled(b))
    return undefined;
  if (
    differ(a.copy?.startDate || a.startDate, b.copy?.startDate || b.startDate) ||
    differ(a.trainId, b.trainId)
  )
    return undefined;
  const first = Math.max(one.runs[0].first, other.runs[0].first);
  const last = Math.min(lastOf(one.runs), lastOf(other.runs));
  const [ours, theirs] = [one, other].map(({ runs }) =>
    runs.flatMap((run) =>
      run.first <= last && run.last >= first
        ? reader.updates(run.trail, Math.max(run.first, first), Math.min(run.last, last))
        : [],
    ),
  );
  const isSameTrip = tripIdOf(a) === tripIdOf(b);
  const areCars = differ(vehicleKey(a), vehicleKey(b));
  const areEquals = areCars || (isSameTrip && vehicleKey(a) + vehicleKey(b) === '');
  const isDeclared =
    isSameTrip &&
    !areCars &&
    (!a.modified !== !b.modified ||
      ([a, b].some(({ relationship }) => relationship === NEW) &&
        [a, b].some(({ relationship }) => relationship === ADDED)));
  if (
    isDeclared ||
    runTogether(
      ours,
      theirs,
      areEquals ? SAME_MOMENT.equals : SAME_MOMENT.otherwise,
      reader.timeline.times[last],
    )
  ) {
    const [kept, dropped] = rank(b) > rank(a) ? [other, one] : [one, other];
    absorb(kept, dropped);
    return dropped;
  }
  if (!isSameTrip) return undefined;
  const [onTime, alsoOnTime] = [repeatsTimetable(ours, a, reader), repeatsTimetable(theirs, b, reader)];
  const [real, phantom] = onTime ? [other, one] : [one, other];
  // A second vehicle may really be on time. It then has a name or a position, and gets to the end.
  const subject = subjectOf(phantom.runs);
  const isUnreal =
    ([reader.stream.timetables.best?.tripsById.get(subject.tripId)?.blockId, ''].includes(
      vehicleKey(subject),
    ) &&
      vehicleKey(subjectOf(real.runs)) !== '') ||
    (reportsPosition(subjectOf(real.runs)) && !reportsPosition(subject)) ||
    (lastOf(phantom.runs) < lastOf(real.runs) && phantom.runs[phantom.runs.length - 1].closing.length > 2);
  if (onTime === alsoOnTime || !isUnreal) return undefined;
  real.phantoms.push(...phantom.runs, ...phantom.twins, ...phantom.phantoms);
  return phantom;
}

/** The newer form says more than the one that is kept for older consumers, and a vehicle more than none. */
function rank(subject: Subject): number {
  const { modified, relationship } = subject;
  return (
    4 * Number(modified !== null || relationship === NEW || relationship === DUPLICATED) +
    2 * Number(relationship !== ADDED) +
    Number(vehicleKey(subject) !== '')
  );
}

/** What the twin says before or after the kept chain is read too, if it names its stops or is a detour's plain twin, whose numbers are known. */
function absorb(kept: UpdateChain, { runs, twins, phantoms }: UpdateChain): void {
  const [first, last] = [kept.runs[0].first, lastOf(kept.runs)];
  const isNamed = ({ opening }: Run): boolean => opening.length > 0 && !opening[0].startsWith('#');
  const isSameTrip = tripIdOf(subjectOf(runs)) === tripIdOf(subjectOf(kept.runs));
  const isDetour = kept.runs.some(({ trail }) => trail.subject.modified);
  const usable = isSameTrip ? runs.filter((run) => isDetour || isNamed(run)) : [];
  const before = usable
    .filter((run) => run.first < first)
    .map((run) => ({ ...run, last: Math.min(run.last, first - 1) }));
  const after = usable
    .filter((run) => run.last > last)
    .map((run) => ({ ...run, first: Math.max(run.first, last + 1) }));
  const beside = runs.map((run) =>
    usable.includes(run)
      ? { ...run, first: Math.max(run.first, first), last: Math.min(run.last, last) }
      : run,
  );
  kept.runs = [...before, ...kept.runs, ...after];
  kept.twins.push(...beside.filter((run) => run.first <= run.last), ...twins);
  kept.phantoms.push(...phantoms);
}

function lastWords(spans: readonly UpdateSpan[]): Map<string, { stop: ListedStop; forecast: Forecast }> {
  return new Map(
    spans.flatMap(({ stops, forecasts }) =>
      forecasts.map((forecast, at) => [stopKey(stops[at]), { stop: stops[at], forecast }] as const),
    ),
  );
}

/** Only stops that fell due while both were listed are compared, or else the first that they share. */
function runTogether(
  ours: readonly UpdateSpan[],
  theirs: readonly UpdateSpan[],
  tolerance: number,
  until: number,
): boolean {
  const others = lastWords(theirs);
  const shared = [...lastWords(ours)].flatMap(([key, { forecast }]) => {
    const other = others.get(key)?.forecast;
    const gap = other
      ? Math.abs(
          dueTime(forecast) - dueTime(other) ||
            (dueTime(forecast) === dueTime(other) ? 0 : delayOf(forecast) - delayOf(other)),
        )
      : NaN;
    return Number.isNaN(gap) ? [] : { gap, isDue: !(dueTime(forecast) > until + tolerance) };
  });
  const compared = shared.some(({ isDue }) => isDue)
    ? shared.filter(({ isDue }) => isDue)
    : shared.slice(0, 1);
  return (
    compared.length > 0 &&
    compared.filter(({ gap }) => gap <= tolerance).length >= AGREEING_SHARE * compared.length
  );
}

/** By its own delays, or else to the minute and second of the schedule. */
function repeatsTimetable(
  spans: readonly UpdateSpan[],
  { tripId }: Subject,
  { stream }: StreamReader,
): boolean {
  const trip = stream.timetables.best?.tripsById.get(tripId);
  const words = [...lastWords(spans).values()];
  const quarter = 15 * MINUTE;
  return (
    words.length > 0 &&
    words.every(({ stop, forecast }) => {
      if (!Number.isNaN(delayOf(forecast)) || !trip) return delayOf(forecast) === 0;
      const { stopIds, sequences } = trip.pattern;
      const call = stop.stopId ? stopIds.indexOf(stop.stopId) : sequences.indexOf(stop.sequence);
      // Every time zone begins its days on a quarter of an hour.
      return [arrivalOf(trip, call), departureOf(trip, call)].some(
        (planned) => planned >= 0 && (dueTime(forecast) - planned) % quarter === 0,
      );
    })
  );
}
