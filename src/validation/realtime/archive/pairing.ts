/** Whether trip updates and vehicle positions agree on who runs what. */
import { groupBy } from '../../../base/collections';
import { isCanceled, tripNameOf } from '../../../realtime/subject';
import type { TracedStream } from '../../../trips/streams/traced';
import type { Span } from '../../../trails/trail';
import { readSpansOf, type Trail } from '../../../trails/reader';
import type { Rule } from '../../rule';
import type { StreamReport } from './context';

const MISSING_FROM_OTHER_FEED: Rule = {
  code: 'IdMissingFromOtherFeed',
  severity: 'Warning',
  explanation:
    'A vehicle’s trip has no trip update, or a trip update’s vehicle has no position. Trips further on in a vehicle’s block are not reported.',
  fix: 'Publish both kinds of entity for every running trip.',
  alsoKnownAs: ['W003'],
};

const PAIRING_MISMATCH: Rule = {
  code: 'VehicleTripMismatch',
  severity: 'Error',
  explanation:
    'The trip updates and the vehicle positions give one trip to different vehicles at the same time.',
  fix: 'Make both feeds from the same assignments.',
  alsoKnownAs: ['E047'],
};

export const PAIRING_RULES: readonly Rule[] = [MISSING_FROM_OTHER_FEED, PAIRING_MISMATCH];

/** The two reports may be one, where a stream holds both kinds. */
export function checkPairing(ofUpdates: StreamReport, ofPositions: StreamReport): void {
  const [updating, locating] = [ofUpdates.stream, ofPositions.stream];
  const updates = updating.trails.filter((trail) => trail.kind === 'update');
  const positions = locating.trails.filter((trail) => trail.kind === 'position');
  const updatesByTrip = groupBy(updates, ({ subject }) => tripNameOf(subject));
  const positionsByVehicle = groupBy(positions, ({ subject }) => subject.vehicleId);

  for (const trail of positions) {
    const { vehicleId, startTime } = trail.subject;
    const trip = tripNameOf(trail.subject);
    if (!trip) continue;
    const namesakes = updatesByTrip.get(trip) ?? [];
    const missing = uncovered(trail, locating, namesakes, updating);
    ofPositions.during(
      missing,
      MISSING_FROM_OTHER_FEED,
      'trip',
      trip,
      () => `Trip ${trip} has a position, but no update in ${updating.name}.`,
    );

    const others = namesakes.filter(({ subject }) => {
      const sameStart = !startTime || !subject.startTime || startTime === subject.startTime;
      return vehicleId && subject.vehicleId && subject.vehicleId !== vehicleId && sameStart;
    });
    if (others.length === 0) continue;
    const unconfirmed = uncovered(
      trail,
      locating,
      namesakes.filter((other) => !others.includes(other)),
      updating,
    );
    for (const index of unconfirmed.flatMap(indexesOf)) {
      const other = others.find((candidate) =>
        covers(candidate, updating, locating.timeline.times[index], locating),
      );
      if (!other) continue;
      const details = (): string =>
        `Its position is that of vehicle ${vehicleId}, but its update names ${other.subject.vehicleId}.`;
      ofPositions.during([{ first: index, last: index }], PAIRING_MISMATCH, 'trip', trip, details);
    }
  }

  // Positions that name no vehicles cannot be compared by vehicle.
  if (!positions.some(({ subject }) => subject.vehicleId)) return;
  for (const trail of updates) {
    const { vehicleId } = trail.subject;
    if (!vehicleId || isCanceled(trail.subject)) continue;
    const missing = uncovered(trail, updating, positionsByVehicle.get(vehicleId) ?? [], locating, true);
    ofUpdates.during(
      missing,
      MISSING_FROM_OTHER_FEED,
      'vehicle',
      vehicleId,
      () => `Vehicle ${vehicleId} has a trip update, but no position in ${locating.name}.`,
    );
  }
}

const indexesOf = ({ first, last }: Span): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** Two streams are fetched at different moments, so one of them may be up to a snapshot ahead. */
function covers(trail: Trail, stream: TracedStream, time: number, asker: TracedStream): boolean {
  const { times } = stream.timeline;
  if (stream === asker) return time >= times[trail.first] && time <= times[trail.last];
  return time > (times[trail.first - 1] ?? -Infinity) && time < (times[trail.last + 1] ?? Infinity);
}

/** The snapshots of a trail in which the other stream was up and none of `partners` was in it. */
function uncovered(
  trail: Trail,
  own: TracedStream,
  partners: readonly Trail[],
  other: TracedStream,
  onlyUnderWay = false,
): Span[] {
  const { times } = own.timeline;
  const coversAll = (partner: Trail): boolean =>
    covers(partner, other, times[trail.first], own) && covers(partner, other, times[trail.last], own);
  if (partners.some(coversAll)) return [];
  const isUp = (time: number): boolean => {
    const next = other.timeline.indexFrom(time);
    return [next - 1, next].some((at) => Math.abs(other.timeline.times[at] - time) <= NEAR_IN_TIME);
  };
  return readSpansOf(trail, times)
    .filter(
      (span) =>
        !onlyUnderWay || !('openingTime' in span) || !(span.openingTime > times[span.last] + NOT_YET_DUE),
    )
    .flatMap(indexesOf)
    .filter((at) => isUp(times[at]) && !partners.some((partner) => covers(partner, other, times[at], own)))
    .map((at) => ({ first: at, last: at }));
}

/** In seconds: how near the other stream's snapshot must be to compare with. */
const NEAR_IN_TIME = 60;
/** A trip whose next stop is further off than this may be waiting for its vehicle to leave the depot. */
const NOT_YET_DUE = 300;
