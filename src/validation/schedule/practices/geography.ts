/** Coordinates that are within range, but cannot be where the feed means. */
import { DAY, utcOffset } from '../../../base/time';
import type { Stop } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import { middleOf, type Place, zoneOfPlace } from '../../../schedule/timeZone';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { metresApart, placesOf } from '../plausibility/subjects';
import { atRow, atStop } from '../reference/findings';
import { aboutFile } from '../structure/subject';
import { isNearOriginOrPole } from '../structure/coordinates';

/** Enough to find the agency's zone in a network that spans several. */
const SAMPLED_PLACES = 200;
/** A feed's reach is the distance from its middle within which this share of its stops lie, or at least so many metres. */
const [REACH_SHARE, LEAST_REACH] = [0.9, 25_000];
/** City feeds do have a coach or a train to the next city, so a stop is astray only beyond so many reaches. */
const MOST_REACHES = 20;
/** Fewer are enough where a slip of the pen would put it among the others. */
const MOST_REACHES_WITH_SLIP = 4;

const SWAPPED: Rule = {
  code: 'SwappedCoordinates',
  severity: 'Warning',
  explanation:
    'Latitude and longitude seem to be swapped throughout a file, or to have lost a minus sign. Tripbook uses them as they are, so maps and distances are wrong.',
  fix: 'Exchange the two columns’ names, or restore the sign. Latitude is north of the equator, and longitude east of Greenwich.',
};
const WRONG_ZONE: Rule = {
  code: 'StopsOutsideTimeZone',
  severity: 'Warning',
  explanation:
    'No stop lies where clocks follow agency_timezone. If the zone is wrong, so is every scheduled time and delay.',
  fix: 'Name the zone of a city in the area, which follows its daylight saving time, or correct the stops’ coordinates.',
};
const ASTRAY: Rule = {
  code: 'StopFarFromFeed',
  severity: 'Warning',
  explanation: 'A stop lies very far from all the rest of the feed.',
  fix: 'Check its coordinates for swapped values, a lost minus sign or a misplaced decimal point.',
};

const SLIPS: [cause: string, undo: (place: Place) => Place][] = [
  [
    'latitude and longitude swapped',
    ({ latitude, longitude }) => ({ latitude: longitude, longitude: latitude }),
  ],
  ['the other sign of longitude', ({ latitude, longitude }) => ({ latitude, longitude: -longitude })],
  ['the other sign of latitude', ({ latitude, longitude }) => ({ latitude: -latitude, longitude })],
];

const shown = ({ latitude, longitude }: Place): string => `${latitude}, ${longitude}`;

function sampled<Item>(items: readonly Item[]): Item[] {
  const step = Math.ceil(items.length / SAMPLED_PLACES);
  return items.filter((_, at) => at % step === 0);
}

/** Whether clocks at a place agree with a zone's, both today and half a year on. */
function keepsTimeOf(zone: string, place: Place, today: number): boolean {
  const own = Math.abs(place.latitude) <= 90 ? zoneOfPlace(place) : null;
  return (
    own !== null &&
    [today, today + 182].every((day) => utcOffset(day * DAY, own) === utcOffset(day * DAY, zone))
  );
}

function checkZone(
  schedule: Schedule,
  stops: Stop[],
  middle: Stop,
  today: number,
  report: ReportIssue,
): void {
  const zone = schedule.timeZone;
  // Networks that span many zones often give their times in UTC.
  if (!zone || /(^|\/)(UTC|UCT|Universal|Zulu)$/i.test(zone)) return;
  if (sampled(stops).some((stop) => keepsTimeOf(zone, stop, today))) return;
  const actual = zoneOfPlace(middle);
  const where = `The stops lie around ${shown(middle)}, ${actual ? `in ${actual}` : 'at sea'}, but the feed’s time zone is ${zone}.`;
  // The same clock holds from pole to pole, so a lost sign of latitude proves nothing on land.
  const slip = SLIPS.slice(0, actual ? 2 : 3).find(([, undo]) => keepsTimeOf(zone, undo(middle), today));
  const geometry = placesOf([middle]);
  if (slip)
    report(SWAPPED, () => ({
      ...aboutFile('stops.txt', `${where} They would fit it with ${slip[0]}.`),
      geometry,
    }));
  else report(WRONG_ZONE, () => ({ ...atRow(schedule.table('agency.txt'), 0, where), geometry }));
}

function checkStrays(schedule: Schedule, stops: Stop[], middle: Place, report: ReportIssue): void {
  const metres = Float64Array.from(stops, (stop) => metresApart(stop, middle));
  const reach = Math.max(LEAST_REACH, metres.toSorted()[Math.floor(REACH_SHARE * (stops.length - 1))]);
  const slipOf = (place: Place): string | undefined =>
    metresApart(place, middle) > MOST_REACHES_WITH_SLIP * reach
      ? SLIPS.find(([, undo]) => metresApart(undo(place), middle) <= reach)?.[0]
      : undefined;
  stops.forEach((stop, at) => {
    const slip = metres[at] > reach && slipOf(stop);
    if (!slip && metres[at] <= MOST_REACHES * reach) return;
    const hint = slip ? ` It would lie among the others with ${slip}.` : '';
    report(ASTRAY, () =>
      atStop(
        stop,
        `At ${shown(stop)} it is ${Math.round(metres[at] / 1000)} km from the middle of the feed.${hint}`,
      ),
    );
  });

  const starts = [...schedule.shapes.values()]
    .filter(({ rows }) => rows.length > 0)
    .map(({ latitudes, longitudes }) => ({ latitude: latitudes[0], longitude: longitudes[0] }));
  const ofShapes = middleOf(starts);
  const slip = ofShapes && slipOf(ofShapes);
  if (slip)
    report(SWAPPED, () =>
      aboutFile(
        'shapes.txt',
        `The shapes lie around ${shown(ofShapes)}, and the stops around ${shown(middle)}. They would meet with ${slip} in one of the two files.`,
      ),
    );
}

export const GEOGRAPHY_CHECK: ScheduleCheck = {
  rules: [SWAPPED, WRONG_ZONE, ASTRAY],
  suitsLoneStops: true,
  run(schedule, report, { today }) {
    const stops = schedule.stops.filter(
      (stop) => stop.located && !isNearOriginOrPole(stop.latitude, stop.longitude),
    );
    const middle = middleOf(stops);
    if (!middle) return;
    // Countries change their rules, so the zone is judged on a day of the feed's own.
    checkZone(schedule, stops, middle, Math.min(today, schedule.lastDay) || today, report);
    checkStrays(schedule, stops, middle, report);
  },
};
