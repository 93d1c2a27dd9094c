/** The findings that take a search of every call: the longest gap and the slowest stretch. */
import type { Line } from '../../../analysis/lines';
import type { Selection } from '../../../analysis/measures/eventMeasures';
import { groupsOf, shortNameOf } from '../../../analysis/measures/groups';
import { Runs } from '../../../analysis/observations';
import { medianOf } from '../../../analysis/statistics';
import { formatShortDay, readableTime } from '../../../base/dates';
import { metresBetween } from '../../../base/geo';
import { formatDuration, HOUR, localDay, MINUTE } from '../../../base/time';
import { formatCount, plural } from '../../../base/units';
import { pathBetween } from '../../../trips/paths/ways';
import type { Filter } from '../../api';
import type { Finding, ServiceQuery } from '../../api/service';
import type { QueryContext } from '../context';
import { type Measurer, measurerOf } from './measurer';
import { LEAST_RANKED_SAMPLE } from './measures';

/**
 * A gap must last over this many stops in a row, and over this share of those that its trip served. At only a few
 * it is more often a vehicle that went unseen there.
 */
const LEAST_STOPS = 3;
const LEAST_SHARE_OF_STOPS = 1 / 3;
/** And it must be this many times the expected headway. */
const LEAST_STRETCH = 1.5;
/** On a shorter way between stops, starting and stopping is all there is. */
const LEAST_METRES = 250;
/** Straight lines pick this many candidates, whose ways are then measured along their shapes. */
const SHORTLIST = 20;

export function incidents(
  { presentation }: Pick<QueryContext, 'presentation'>,
  query: ServiceQuery,
): Finding[] {
  const measurer = measurerOf(presentation);
  const selection = measurer.select(query);
  return [...longestGap(measurer, selection), ...slowestStretch(measurer, selection)];
}

const lineName = (line: Line): string => `route ${shortNameOf(line)} to ${line.towards}`;

const filterTo = ({ routeId, directionId }: Line): Partial<Filter> => ({
  routes: [routeId],
  direction: directionId === 0 || directionId === 1 ? directionId : null,
});

/** The headway that most exceeds the scheduled one, or else the typical one. */
function longestGap({ observer, coverage, presentation }: Measurer, { calls, rows }: Selection): Finding[] {
  const { headways } = observer;
  const { trip, dayOfTrip } = calls;
  const thin = new Set(coverage.filter(({ isThin }) => isThin).map(({ day }) => day));
  // A timetable twice as dense as what usually runs is not the one that is being run.
  const isDue = (row: number): boolean => headways.scheduled(row) >= headways.typical(row) / 2;
  const expectedAt = (row: number): number => (isDue(row) ? headways.scheduled(row) : headways.typical(row));
  let [found, most] = [-1, 0];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (!(headways.observed(row) > most) || headways.observed(row) - expectedAt(row) <= most) continue;
    if (headways.observed(row) < LEAST_STRETCH * expectedAt(row) || thin.has(dayOfTrip[trip[row]])) continue;
    const stops = Math.max(
      LEAST_STOPS,
      Math.ceil(LEAST_SHARE_OF_STOPS * observer.logbook.trips[trip[row]].servedCount),
    );
    let least = Infinity;
    // A last stop has no headway, so this never runs on into the next trip.
    for (let next = row; next < row + stops && least > most; next++)
      least = Math.min(least, headways.observed(next) - expectedAt(next));
    if (least > most) [found, most] = [row + (stops >> 1), least];
  }
  if (found < 0) return [];

  const line = calls.lines[calls.lineOfTrip[trip[found]]];
  const stop = calls.stopIds[calls.stop[found]];
  const [gap, end] = [headways.observed(found), calls.departure[found]];
  const { zone, lines } = presentation;
  const [from, to] = [end - gap, end].map((time) => readableTime(time, zone).clock.slice(0, 5));
  const expected = formatDuration(MINUTE * Math.round(expectedAt(found) / MINUTE));
  const room = Math.min(HOUR, Math.max(gap, 20 * MINUTE));
  return [
    {
      title: 'Longest gap',
      text:
        `No vehicle of ${lineName(line)} was seen to leave ${lines.nameOfStop(line, stop) || stop} for ` +
        `${formatDuration(MINUTE * Math.round(gap / MINUTE))}, from ${from} to ${to} on ${formatShortDay(localDay(end - gap, zone))}. ` +
        (isDue(found) ? `One was due every ${expected}.` : `The typical headway there was ${expected}.`),
      view: 'stringline',
      filter: { ...filterTo(line), from: end - gap - room, to: end + room },
      stop,
    },
  ];
}

/** By speed where stops have places, and else by time. A trip's first and last runs hold layovers, and are left out. */
function slowestStretch({ observer, clock, presentation }: Measurer, selection: Selection): Finding[] {
  const run = selection.run();
  const { groups, parts } = groupsOf(run, 'segment', clock);
  const medians = parts.mapRead(run.rows, (row) => observer.runAt(row), medianOf);
  const stretches = groups
    .filter(
      ({ part, line: { stopIds }, stopId, nextStopId }) =>
        parts.sizeOf(part) >= LEAST_RANKED_SAMPLE && stopId !== stopIds[0] && nextStopId !== stopIds.at(-1),
    )
    .map((group) => {
      const [from, to] = [group.stopId, group.nextStopId].map((id) => group.line.schedule?.stopsById.get(id));
      const metres =
        from?.located && to?.located
          ? metresBetween(from.latitude, from.longitude, to.latitude, to.longitude)
          : NaN;
      return { ...group, from, to, metres, seconds: medians[group.part] };
    });
  const slowestFirst = (a: { metres: number; seconds: number }, b: typeof a): number =>
    b.seconds / b.metres - a.seconds / a.metres;
  const [slowest] = stretches
    .filter(({ metres }) => metres >= LEAST_METRES)
    .sort(slowestFirst)
    .slice(0, SHORTLIST)
    .map((one) => ({ ...one, metres: pathBetween(one.line.schedule!, one.from!, one.to!).metres.at(-1)! }))
    .sort(slowestFirst);
  const found = slowest ?? stretches.sort((a, b) => b.seconds - a.seconds)[0];
  if (!found) return [];

  const { line, stopId, nextStopId, part, metres, seconds } = found;
  const [from, to] = [stopId, nextStopId].map((id) => presentation.lines.nameOfStop(line, id) || id);
  const scheduled = medianOf(new Runs(observer, parts.pick(run.rows, part)).scheduledSeconds);
  const pace = slowest
    ? ` for ${formatCount(10 * Math.round(metres / 10))} m, or ${Math.round((3.6 * metres) / seconds)} km/h,`
    : '';
  return [
    {
      title: slowest ? 'Slowest stretch' : 'Longest stretch',
      text:
        `From ${from} to ${to}, ${lineName(line)} took a median of ${formatDuration(seconds)}${pace} over ${plural(parts.sizeOf(part), 'run')}.` +
        (Number.isNaN(scheduled) ? '' : ` The schedule allows ${formatDuration(scheduled)}.`),
      view: 'measures',
      filter: filterTo(line),
      measure: 'run',
      by: 'segment',
      stop: stopId,
    },
  ];
}
