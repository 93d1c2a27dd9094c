/** Takes the samples of any measure under a filter. What several measures need is worked out once and kept. */
import { coverageOf, type DayCoverage } from '../../../analysis/coverage';
import { type Headways, headwaysOf } from '../../../analysis/headways';
import { Selection } from '../../../analysis/measures/eventMeasures';
import { timeOf } from '../../../analysis/measures/groups';
import type { Calls, Measured } from '../../../analysis/measures/measure';
import { travelEnds } from '../../../analysis/measures/travelEnds';
import {
  callsAmong,
  type DueCalls,
  everyCall,
  firstCalls,
  holdsTrips,
  tripsRun,
} from '../../../analysis/measures/tripsRun';
import { kept, type Observer } from '../../../analysis/observations';
import { pool, pooledSuccessions, type Pooling } from '../../../analysis/pooling';
import { dayTest, isWithin, type LocalClock } from '../../../base/periods';
import { fullRouteName } from '../../../schedule/labels';
import type { DueRun } from '../../../trips/events/dueRuns';
import type { LoggedTrip } from '../../../trips/events/logbook';
import type { Filter } from '../../api';
import type { MeasureQuery, TravelEnds } from '../../api/measures';
import { unseenTrips } from '../../results/unseenTrips';
import { linePasses } from '../filters';
import { observerOf } from '../observer';
import type { Presentation } from '../presentation';

export type Taken = Measured & { travel?: TravelEnds };
type Scope = Pick<MeasureQuery, 'filter' | 'pooled'>;

const known = new WeakMap<Presentation, Measurer>();

export function measurerOf(presentation: Presentation): Measurer {
  let measurer = known.get(presentation);
  if (!measurer) known.set(presentation, (measurer = new Measurer(presentation)));
  return measurer;
}

export class Measurer {
  readonly observer: Observer;
  readonly clock: LocalClock;
  private knownFirstCalls?: DueCalls;
  private latestCalls?: DueCalls;
  private knownCoverage?: DayCoverage[];
  private latestPool?: { key: string; pooling: Pooling; headways?: Headways };

  constructor(readonly presentation: Presentation) {
    this.observer = observerOf(presentation.results);
    this.clock = presentation.clock;
  }

  get coverage(): DayCoverage[] {
    const { logbook, days } = this.presentation;
    return (this.knownCoverage ??= coverageOf(logbook, days.ofTrip, this.runs));
  }

  take(query: Omit<MeasureQuery, 'compare'>): Taken {
    const { measure, filter, pooled } = query;
    switch (measure) {
      case 'trips_run':
        return this.tripsRun(query);
      case 'punctuality':
        return this.select(query).punctuality(query.early, query.late);
      case 'trip_time': {
        // A trip is of the hour in which it leaves, however long it then runs.
        const { hours } = filter;
        const selection = this.select({ pooled, filter: { ...filter, hours: null } });
        return selection.tripTime(
          (row) => !hours || isWithin(hours, this.clock.at(timeOf(selection.calls, row))),
        );
      }
      case 'travel': {
        const selection = this.select({ pooled, filter: { ...filter, stops: [] } });
        const travel = travelEnds(this.observer, selection.rows, query.origin, query.destination);
        return { ...selection.travel(travel.origin, travel.destination), travel };
      }
      default:
        return this.select(query)[measure]();
    }
  }

  /** The stop events that pass. */
  select(scope: Scope): Selection {
    const { observer, presentation } = this;
    const { logbook, lines, days } = presentation;
    const own: Calls = {
      trip: logbook.events.trip,
      stop: logbook.events.stop,
      departure: observer.departures,
      arrival: logbook.events.arrival,
      stopIds: logbook.stopIds,
      lines: lines.all,
      lineOfTrip: lines.ofTrip,
      dayOfTrip: days.ofTrip,
    };
    const { filter } = scope;
    const pooled = this.poolFor(scope);
    const rows = presentation.select({
      table: 'stop_events',
      filter: pooled ? { ...filter, direction: null } : filter,
    });
    if (!pooled) return new Selection(observer, own, rows, () => observer.headways);
    const calls = asPooled(own, pooled.pooling);
    const passing = passingLines(calls, { routes: [], direction: filter.direction });
    const headways = (): Headways =>
      (pooled.headways ??= headwaysOf(
        logbook,
        observer.departures,
        observer.around.streams,
        pooledSuccessions(lines, pooled.pooling, observer.around),
      ));
    return new Selection(
      observer,
      calls,
      kept(rows, (row) => passing[calls.trip[row]] === 1),
      headways,
    );
  }

  private get runs(): readonly DueRun<LoggedTrip>[] {
    return unseenTrips(this.presentation.results).due;
  }

  private get firstCalls(): DueCalls {
    const { logbook, lines } = this.presentation;
    return (this.knownFirstCalls ??= firstCalls(logbook, lines, this.runs));
  }

  /** Of the runs that have a 1, and perhaps of others. */
  private callsOf(wanted: Uint8Array): DueCalls {
    const { logbook, streams } = this.presentation.results;
    if (!this.latestCalls || !holdsTrips(this.latestCalls, wanted))
      this.latestCalls = everyCall(logbook, streams, this.runs, this.firstCalls, wanted);
    return this.latestCalls;
  }

  private poolFor({ pooled, filter: { routes } }: Scope): typeof this.latestPool {
    if (!pooled || routes.length < 2) return undefined;
    const key = JSON.stringify(routes);
    if (this.latestPool?.key !== key) {
      const { lines } = this.presentation;
      // A direction that no trip showed belongs in the pool's timetable all the same.
      for (const run of this.observer.around.unseen) lines.ofRun(run);
      this.latestPool = { key, pooling: pool(lines, routes) };
    }
    return this.latestPool;
  }

  private tripsRun(query: Pick<MeasureQuery, 'by'> & Scope): Measured {
    const { by, filter } = query;
    const { stops, from, to, hours } = filter;
    const unit = by === 'segment' ? by : by === 'stop' || stops.length > 0 ? 'stop' : 'trip';
    const pooled = this.poolFor(query);
    const asAsked = (own: DueCalls): DueCalls => (pooled ? asPooled(own, pooled.pooling) : own);
    const firsts = asAsked(this.firstCalls);
    const passing = passingLines(firsts, pooled ? { ...filter, routes: [] } : filter);
    const [onDay, needle] = [dayTest(filter), filter.text.trim().toLowerCase()];
    this.runs.forEach((run, at) => {
      if ((onDay && !onDay(run.day)) || (needle && !mentions(run, needle))) passing[at] = 0;
    });
    const calls = unit === 'trip' ? firsts : asAsked(this.callsOf(passing));
    const atStop = Uint8Array.from(calls.stopIds, (id) => Number(stops.length === 0 || stops.includes(id)));
    const { trip, stop, departure } = calls;
    const [earliest, latest] = [from ?? 0, to ?? Infinity];
    const rows = callsAmong(
      calls,
      passing,
      (row) =>
        atStop[stop[row]] === 1 &&
        departure[row] >= earliest &&
        departure[row] <= latest &&
        (unit !== 'segment' || trip[row + 1] === trip[row]) &&
        (!hours || isWithin(hours, this.clock.at(departure[row]))),
    );
    return tripsRun(calls, rows, unit);
  }
}

function asPooled<Kind extends Calls>(calls: Kind, { lines, placeOf }: Pooling): Kind {
  const places = calls.lines.map((_, line) => placeOf(line));
  return { ...calls, lines, lineOfTrip: calls.lineOfTrip.map((line) => places[line]) };
}

/** For each trip. */
function passingLines(
  { lines, lineOfTrip }: Calls,
  choice: Pick<Filter, 'routes' | 'direction'>,
): Uint8Array {
  const passing = Uint8Array.from(lines, (line) => Number(linePasses(line, choice)));
  const ofTrips = new Uint8Array(lineOfTrip.length);
  for (let trip = 0; trip < ofTrips.length; trip++)
    if (lineOfTrip[trip] >= 0) ofTrips[trip] = passing[lineOfTrip[trip]];
  return ofTrips;
}

function mentions({ trip: { route, id }, shownAs }: DueRun<LoggedTrip>, needle: string): boolean {
  const holds = (name: string): boolean => name.toLowerCase().includes(needle);
  if (holds(id) || (route && (holds(route.id) || holds(fullRouteName(route))))) return true;
  return shownAs !== null && (shownAs.tripIds.some(holds) || shownAs.vehicleIds.some(holds));
}
