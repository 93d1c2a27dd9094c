/** Finds the scheduled trip that a realtime trip is a run of, or says why there is none. */
import { HOUR } from '../../base/time';
import { isReplacement } from '../../realtime/subject';
import type { Schedule } from '../../schedule/schedule';
import type { ScheduledTrip } from '../../schedule/trips';
import type { Timetables } from '../streams/timetables';
import { type Claim, claimsOf, isExtra, parseNyctId } from './claims';
import { type DatedRun, datedRuns, HALF_DAY, namedRun } from './dating';
import { type Clues, type Match, type Mismatch, MISMATCHES } from './match';
import { indexOf, startOf } from './tripIndex';

interface Candidate extends DatedRun {
  trip: ScheduledTrip;
  claim: Claim;
}

interface Method {
  by: Match['by'];
  find(claim: Claim, schedule: Schedule): readonly ScheduledTrip[];
}

const hasStart = (claim: Claim): boolean => claim.routeId !== '' && !Number.isNaN(claim.start);

/** The surest first. */
const METHODS: readonly Method[] = [
  { by: 'trip_id', find: (claim, schedule) => indexOf(schedule).withId(claim.tripId) },
  {
    by: 'partial_id',
    find: ({ nyct, isCopy }, schedule) => (nyct && !isCopy ? indexOf(schedule).withPartialId(nyct) : []),
  },
  { by: 'route_and_start', find: byRouteAndStart },
];

/** Fewer listed stops than this cannot refute a trip ID. */
const TELLING_STOPS = 3;
/** Candidates that are this much further from when the trip ran than another are out. */
const CLEARLY_FURTHER = 3 * HOUR;
const CLEARLY_LATER = HOUR / 4;

export function matchTrip(clues: Clues, timetables: Timetables): Match | Mismatch {
  if (!timetables.hasTrips) return timetables.leavesOutAll ? MISMATCHES.otherNetwork : MISMATCHES.noSchedule;
  // Only a schedule that runs the trip on its day can match, so of two that overlap the later one wins.
  const schedules = [...new Set([clues.firstSeen, clues.lastSeen].flatMap((at) => timetables.inForce(at)))];
  schedules.sort((a, b) => b.firstDay - a.firstDay);
  if (schedules.length === 0) return MISMATCHES.otherPeriod;

  const claims = claimsOf(clues.subjects);
  let nearMiss: Mismatch | undefined;
  for (const method of METHODS) {
    for (const schedule of schedules) {
      const found = matchBy(method, schedule, claims, clues);
      if (found && ('trip' in found || found === MISMATCHES.ambiguous)) return found;
      nearMiss ??= found;
    }
  }
  if (clues.subjects.some(isExtra)) return MISMATCHES.extra;
  if (nearMiss) return nearMiss;
  if (claims.some(hasStart)) return MISMATCHES.unknownStart;
  return claims.some((claim) => claim.tripId !== '') ? MISMATCHES.unknownId : MISMATCHES.unnamed;
}

function matchBy(
  method: Method,
  schedule: Schedule,
  claims: readonly Claim[],
  clues: Clues,
): Match | Mismatch | undefined {
  const { by } = method;
  const running: Candidate[] = [];
  let miss: Mismatch | undefined;
  for (const claim of claims) {
    for (const trip of method.find(claim, schedule)) {
      const isEmpty = trip.from === trip.to;
      miss = isEmpty ? MISMATCHES.noStopTimes : MISMATCHES.notRunning;
      if (isEmpty || running.some((other) => other.trip === trip)) continue;
      for (const run of datedRuns(schedule, trip, claim, clues)) running.push({ ...run, trip, claim });
    }
  }
  if (running.length === 0) return by === 'route_and_start' ? undefined : miss;

  const index = indexOf(schedule);
  const listed = clues.stops.map(({ stopId }) => index.stationOf(stopId)).filter((station) => station !== '');
  const served = ({ trip }: Candidate): number => {
    const stations = index.stationsOf(trip.pattern);
    return listed.filter((station) => stations.includes(station)).length;
  };
  const isReplaced = clues.subjects.some((subject) => isReplacement(subject) || subject.modified);
  let left = running.filter((candidate) => {
    if (by === 'route_and_start') return 2 * served(candidate) >= listed.length;
    const stations = index.stationsOf(candidate.trip.pattern);
    return isReplaced || listed.length < TELLING_STOPS || listed.some((stop) => stations.includes(stop));
  });
  if (left.length === 0) return MISMATCHES.otherStops;

  const keepBest = (score: (candidate: Candidate) => number | boolean, slack = 0): void => {
    if (left.length < 2) return;
    const scores = left.map((candidate) => Number(score(candidate)));
    const best = Math.max(...scores);
    left = left.filter((_, at) => scores[at] >= best - slack);
  };
  keepBest(({ gap }) => -Math.min(gap, HALF_DAY), CLEARLY_FURTHER);
  keepBest(({ trip, claim }) => !claim.nyct?.path || parseNyctId(trip.id)?.path === claim.nyct.path);
  keepBest(served);
  // A list that runs to the end of the line tells a short trip from a long one; a lone stop does not.
  if (listed.length >= TELLING_STOPS)
    keepBest(({ trip }) => index.stationsOf(trip.pattern).at(-1) === listed.at(-1));
  // A vehicle that sets off under its last trip's ID has borne two.
  if (by === 'trip_id') keepBest(({ gap }) => -gap, CLEARLY_LATER);
  // 24:30 on one day and 00:30 on the next are the same moment.
  keepBest(({ trip, claim, day }) => day === claim.day && startOf(trip) === claim.start);
  if (left.length > 1) return MISMATCHES.ambiguous;
  const [{ trip, day, offset, claim }] = left;
  return { schedule, trip, day, offset, by, isCopy: claim.isCopy };
}

function byRouteAndStart(claim: Claim, schedule: Schedule): ScheduledTrip[] {
  if (claim.isCopy || !hasStart(claim)) return [];
  return indexOf(schedule)
    .startingAt(claim.routeId, claim.start)
    .filter(
      (trip) =>
        (claim.directionId < 0 || trip.directionId < 0 || trip.directionId === claim.directionId) &&
        (trip.frequencies.length === 0 || !Number.isNaN(namedRun(trip, claim.start))),
    );
}
