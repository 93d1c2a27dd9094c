/** Whether shapes pass the stops of their trips. */
import { getOrAdd, groupBy } from '../../../base/collections';
import { Polyline } from '../../../base/polyline';
import type { Schedule } from '../../../schedule/schedule';
import type { Shape } from '../../../schedule/shapes';
import type { GtfsColumn } from '../../../schedule/table';
import type { Place } from '../../../schedule/timeZone';
import type { Pattern, ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { type AddNotice, type NoticeSample, sampleAt } from '../notices';
import { metresApart, placeOf, stopLabel } from '../plausibility/subjects';
import { atRow, atStop, relatedTrip } from '../reference/findings';
import { closestOf, type Match, matchByMeasure, matchesInOrder, measuresOf, placeAlong } from './matching';
import { DISTANCE, mixedUnitsOf } from './units';

const MAX_METRES = 100;
/** Tracks often end well short of the middle of a large station. */
const MAX_METRES_AT_RAIL_TERMINUS = 400;
const MOST_PASSES = 20;
const RAIL = 2;
/** Where the canonical validator puts a stop that has no place. */
export const NOWHERE: Place = { latitude: 0, longitude: 0 };

const TOO_FAR: Rule = {
  code: 'StopFarFromShape',
  severity: 'Warning',
  explanation: `A stop is over ${MAX_METRES} m from the shape of a trip that serves it (${MAX_METRES_AT_RAIL_TERMINUS} m at either end of a rail trip). Each pair of stop and shape is listed once.`,
  fix: 'Move the stop, redraw the shape, or give the trip the shape that it really follows.',
  alsoKnownAs: ['stop_too_far_from_shape'],
};
const SINGLE_POINT: Rule = {
  code: 'SingleShapePoint',
  severity: 'Warning',
  explanation: 'A shape has only one usable point, so it draws no path.',
  fix: 'Add the rest of the path, or remove the shape.',
  alsoKnownAs: ['single_shape_point'],
};
const MISMEASURED: Rule = {
  code: 'StopFarFromItsDistance',
  severity: 'Warning',
  explanation: `The point of the shape at a stop time’s shape_dist_traveled is over ${MAX_METRES} m from the stop, although the shape passes closer. Each shape is listed once.`,
  fix: 'Measure the stop along the trip’s own shape, in the unit of shapes.txt.',
  alsoKnownAs: ['stop_too_far_from_shape_using_user_distance'],
};
const OUT_OF_ORDER: Rule = {
  code: 'StopsOutOfShapeOrder',
  severity: 'Warning',
  explanation:
    'A shape passes two stops in another order than its trip serves them. Each shape is listed once.',
  fix: 'Check that the shape is not that of the other direction, and the two stops’ places and sequence.',
  alsoKnownAs: ['stops_match_shape_out_of_order'],
};
const MANY_PASSES: Rule = {
  code: 'ShapePassesStopOften',
  severity: 'Warning',
  explanation: `A shape passes a stop more than ${MOST_PASSES} times, so the stop cannot be placed on it with confidence.`,
  fix: 'Smooth the shape, which may be a raw GPS track or have its points out of order.',
  alsoKnownAs: ['stop_has_too_many_matches_for_shape'],
};

/** One trip for each list of stops and distances. */
function distinctTrips(
  { stopTimes: { rows } }: Schedule,
  trips: ScheduledTrip[],
  measures: GtfsColumn | null,
): ScheduledTrip[] {
  const measuresAgree = (a: ScheduledTrip, b: ScheduledTrip): boolean => {
    for (let at = 0; measures && at < a.to - a.from; at++)
      if ((measures.number(rows[a.from + at]) || 0) !== (measures.number(rows[b.from + at]) || 0))
        return false;
    return true;
  };
  // Patterns can differ in nothing but their sequence numbers.
  const byStops = new Map<string, ScheduledTrip[]>();
  const byPattern = new Map<Pattern, ScheduledTrip[]>();
  return trips.filter((trip) => {
    const { pattern } = trip;
    const alike = getOrAdd(byPattern, pattern, () => getOrAdd(byStops, pattern.stopIds.join('\n'), () => []));
    return trip.to > trip.from && !alike.some((other) => measuresAgree(trip, other)) && alike.push(trip) > 0;
  });
}

class ShapeFit {
  private readonly line: Polyline;
  private readonly measures: Float64Array | null;
  /** By stop ID. Each is reported as too far once for the shape. */
  private readonly farStops = new Set<string>();

  constructor(
    private readonly schedule: Schedule,
    private readonly shape: Shape,
    private readonly report: ReportIssue,
    private readonly notice: AddNotice,
  ) {
    this.line = new Polyline(shape.latitudes, shape.longitudes);
    const column = schedule.table('shapes.txt').column(DISTANCE);
    this.measures = column.size > 1 ? measuresOf(shape, column) : null;
  }

  checkPlaces(trip: ScheduledTrip): void {
    const candidates = trip.pattern.stops.map((_, at) => this.passes(trip, at));
    if (candidates.every((matches) => matches.length > 0)) this.inOrder(trip, candidates);
  }

  checkMeasures(trip: ScheduledTrip, column: GtfsColumn): void {
    const { schedule, shape, line, measures } = this;
    const measureAt = (at: number): number => column.number(schedule.stopTimes.rows[trip.from + at]);
    if (!measures?.at(-1) || !(measureAt(trip.to - trip.from - 1) > 0)) return;
    const candidates: Match[][] = [];
    for (const [at, stop] of trip.pattern.stops.entries()) {
      candidates.push(
        measureAt(at) > 0
          ? [matchByMeasure(shape, line, measures, measureAt(at), placeOf(stop) ?? NOWHERE)]
          : this.passes(trip, at),
      );
      if (candidates[at].length === 0) return;
    }
    const isExplained = mixedUnitsOf(schedule, trip) !== null;
    this.inOrder(trip, candidates, isExplained)?.forEach((match, at) => {
      if (match.off <= MAX_METRES || !this.isNewlyFar(trip, at)) return;
      const place = placeAlong(shape, line, match.along);
      this.notice('stop_too_far_from_shape_using_user_distance', () =>
        this.sample(trip, at, place, { geoDistanceToShape: match.off }),
      );
      if (!isExplained && measureAt(at) > 0)
        this.issue(
          MISMEASURED,
          trip,
          at,
          place,
          `Its ${DISTANCE} of ${measureAt(at)} puts it ${Math.round(match.off)} m away on`,
          shape,
        );
    });
  }

  /** Each time that the shape comes close to a stop. */
  private passes(trip: ScheduledTrip, at: number): Match[] {
    const { line, shape } = this;
    const { stops } = trip.pattern;
    const stop = placeOf(stops[at]) ?? NOWHERE;
    const isTerminus = at === 0 || at === stops.length - 1;
    const reach = isTerminus && trip.route?.type === RAIL ? MAX_METRES_AT_RAIL_TERMINUS : MAX_METRES;
    const matches = line.approaches(stop.latitude, stop.longitude, reach);
    if (matches.length > MOST_PASSES) {
      const place = placeAlong(shape, line, closestOf(matches).along);
      this.notice('stop_has_too_many_matches_for_shape', () =>
        this.sample(trip, at, place, { matchCount: matches.length }),
      );
      this.issue(
        MANY_PASSES,
        trip,
        at,
        place,
        `It is passed ${matches.length} times by`,
        `${shape.id} ${stops[at]?.row}`,
      );
    }
    if (matches.length > 0) return matches;
    const place = line.nearest(stop.latitude, stop.longitude);
    const metres = metresApart(stop, place);
    if (metres > reach && this.isNewlyFar(trip, at)) {
      this.notice('stop_too_far_from_shape', () =>
        this.sample(trip, at, place, { geoDistanceToShape: metres }),
      );
      // To the canonical validator, trains of the extended route types are no trains.
      if (!(isTerminus && trip.route?.mode === 'rail' && metres <= MAX_METRES_AT_RAIL_TERMINUS))
        this.issue(TOO_FAR, trip, at, place, `It is ${Math.round(metres)} m from`);
    }
    return matches;
  }

  /** `null` where the shape does not pass the stops in order. */
  private inOrder(trip: ScheduledTrip, candidates: Match[][], isExplained = false): Match[] | null {
    const chosen = matchesInOrder(candidates);
    const at = chosen.length;
    if (at === candidates.length) return chosen;
    const [place, placeBefore] = [closestOf(candidates[at]), chosen[at - 1]].map(({ along }) =>
      placeAlong(this.shape, this.line, along),
    );
    if (trip.pattern.stopIds[at] !== '')
      this.notice('stops_match_shape_out_of_order', () => ({
        ...this.tripSample(trip),
        ...this.stopSample(trip, at, place, '1'),
        ...this.stopSample(trip, at - 1, placeBefore, '2'),
      }));
    const before = trip.pattern.stops[at - 1];
    if (before && !isExplained)
      this.issue(
        OUT_OF_ORDER,
        trip,
        at,
        place,
        `It is served after ${stopLabel(before)}, but lies before it on`,
        this.shape,
      );
    return null;
  }

  private isNewlyFar({ pattern }: ScheduledTrip, at: number): boolean {
    const id = pattern.stopIds[at];
    return id !== '' && !this.farStops.has(id) && !!this.farStops.add(id);
  }

  /** `opening` is a sentence about the stop, up to the name of the shape. */
  private issue(
    rule: Rule,
    trip: ScheduledTrip,
    at: number,
    place: Place,
    opening: string,
    cause?: unknown,
  ): void {
    const { id, rows } = this.shape;
    const stop = trip.pattern.stops[at];
    if (!stop?.located || rows.length < 2) return;
    this.report(
      rule,
      () => ({
        ...atStop(stop, `${opening} shape ${id}, which trip ${trip.id} follows.`),
        related: [{ objectType: 'Shape', id }, relatedTrip(trip)],
        geometry: [stop, place].map(({ longitude, latitude }) => [longitude, latitude]),
      }),
      1,
      cause,
    );
  }

  private sample(trip: ScheduledTrip, at: number, place: Place, more: NoticeSample): NoticeSample {
    return { ...this.tripSample(trip), ...this.stopSample(trip, at, place, ''), ...more };
  }

  private tripSample({ row }: ScheduledTrip): NoticeSample {
    return sampleAt(this.schedule.table('trips.txt'), row, 'tripCsvRowNumber shapeId tripId');
  }

  private stopSample(
    { from, pattern }: ScheduledTrip,
    at: number,
    place: Place,
    suffix: string,
  ): NoticeSample {
    const { schedule } = this;
    return {
      ...sampleAt(
        schedule.table('stop_times.txt'),
        schedule.stopTimes.rows[from + at],
        `stopTimeCsvRowNumber${suffix} stopId${suffix}`,
      ),
      [`stopName${suffix}`]: pattern.stops[at]?.name ?? '',
      [`match${suffix}`]: [place.latitude, place.longitude],
    };
  }
}

export const STOPS_ON_SHAPES_CHECK: ScheduleCheck = {
  rules: [TOO_FAR, SINGLE_POINT, MISMEASURED, OUT_OF_ORDER, MANY_PASSES],
  addsNotices: true,
  run(schedule, report, _, notice) {
    const table = schedule.table('shapes.txt');
    for (const { rows } of schedule.shapes.values())
      if (rows.length === 1)
        report(SINGLE_POINT, () => atRow(table, rows[0], 'This is its only usable point.'));
    const times = schedule.table('stop_times.txt');
    const measures = times.has(DISTANCE) && times.column(DISTANCE).size > 1 ? times.column(DISTANCE) : null;
    for (const [shape, trips] of groupBy(schedule.trips, (trip) => trip.shape)) {
      if (!shape?.rows.length) continue;
      const fit = new ShapeFit(schedule, shape, report, notice);
      for (const trip of distinctTrips(schedule, trips, measures)) {
        fit.checkPlaces(trip);
        if (measures) fit.checkMeasures(trip, measures);
      }
    }
  },
};
