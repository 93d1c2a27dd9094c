/** What a trip's descriptors say of which scheduled trip it is. */
import { parseClock, parseGtfsDate } from '../../base/time';
import { type Subject, TRIP_RELATIONSHIP, tripIdOf } from '../../realtime/subject';

export interface Claim {
  tripId: string;
  routeId: string;
  /** -1 where not given. */
  directionId: number;
  /** `NaN` where not given, as is `start`. */
  day: number;
  /** Seconds into the service day. */
  start: number;
  /** Whether it names a scheduled trip to be run at another time. */
  isCopy: boolean;
  nyct: NyctId | null;
}

/** The parts of a trip ID such as `048850_E..N66R`, which NYCT's schedules prefix with their own name. */
export interface NyctId {
  /** Origin time, line and direction. */
  key: string;
  /** Seconds into the service day. */
  origin: number;
  line: string;
  directionId: number;
  /** Often left out in realtime. */
  path: string;
}

const NYCT_ID = /(?:^|_)(\d{6}|-\d{5,6})_([A-Z\d]+)\.+([NS])(\w*)$/;
/** Origin times are in hundredths of a minute. */
const ORIGIN_UNIT = 0.6;

export function parseNyctId(tripId: string): NyctId | null {
  const found = NYCT_ID.exec(tripId);
  if (!found) return null;
  const [, time, line, compass, path] = found;
  const origin = Math.round(Number(time) * ORIGIN_UNIT);
  return { key: `${time} ${line} ${compass}`, origin, line, directionId: compass === 'N' ? 0 : 1, path };
}

const { ADDED, DUPLICATED, NEW } = TRIP_RELATIONSHIP;

export const isExtra = ({ relationship }: Subject): boolean =>
  relationship === ADDED || relationship === DUPLICATED || relationship === NEW;

export function claimsOf(subjects: readonly Subject[]): Claim[] {
  // A vehicle often repeats an extra trip's ID without saying that it is one.
  const extraIds = subjects.filter(isExtra).map(tripIdOf);
  const claims = subjects
    .filter((subject) =>
      isExtra(subject) ? subject.relationship !== NEW : !extraIds.includes(tripIdOf(subject)),
    )
    .map(claimOf);
  // One stream may give the date or start that the other leaves out.
  for (const claim of claims) {
    for (const other of claims) {
      if (other.tripId !== claim.tripId) continue;
      if (Number.isNaN(claim.day)) claim.day = other.day;
      if (Number.isNaN(claim.start)) claim.start = other.start;
    }
  }
  return claims;
}

function claimOf(subject: Subject): Claim {
  const { modified, directionId } = subject;
  const copy = subject.relationship === DUPLICATED ? subject.copy : null;
  const tripId = (subject.tripId || (modified?.tripId ?? '')).trim();
  const nyct = parseNyctId(tripId);
  const startTime = copy?.startTime || subject.startTime || (modified?.startTime ?? '');
  return {
    tripId,
    routeId: subject.routeId.trim() || (nyct?.line ?? ''),
    directionId: nyct?.directionId ?? (directionId === 0 || directionId === 1 ? directionId : -1),
    day: parseGtfsDate((copy?.startDate || subject.startDate || (modified?.startDate ?? '')).trim()),
    start: nyct?.origin ?? parseClock(startTime.trim()),
    isCopy: isExtra(subject),
    nyct,
  };
}
