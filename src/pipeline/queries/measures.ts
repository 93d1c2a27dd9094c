/** Answers a measure's query with its report and its table. */
import { Selection } from '../../analysis/eventMeasures';
import { type Group, groupsOf } from '../../analysis/groups';
import { indices, type Measured } from '../../analysis/measure';
import { type StopRanks, stopRanks } from '../../analysis/stopRanks';
import { travelEnds } from '../../analysis/travelEnds';
import { tripsRun } from '../../analysis/tripsRun';
import { fullRouteName } from '../../schedule/labels';
import type { Schedule } from '../../schedule/schedule';
import { type Cell, type ColumnKind, type Field, type Table, tableOf } from '../../tables/table';
import type { LoggedTrip } from '../../trips/events/logbook';
import { type DueRun, dueRuns } from '../../trips/events/dueRuns';
import { nameOfStop, scheduleOf } from '../../trips/events/tables';
import type { Filter } from '../api';
import type { MeasureName, MeasureQuery, MeasureReport, TravelEnds } from '../api/measures';
import { observerOf } from './observer';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';

interface Answer {
  report: MeasureReport;
  table: Table;
}

/** A chart shows every group up to this many, and every stop of one route up to the second. */
const MOST_CHARTED = 40;
const MOST_ALONG_A_ROUTE = 300;
const WORST_CHARTED = 20;
/** A group with fewer samples is the worst only by chance. */
const LEAST_RANKED_SAMPLE = 5;

/** The figure that finds the worst groups, and whether its highest (1) or lowest (-1) values are the worst. */
const RANKINGS: Partial<Record<MeasureName, [figure: string, sign: number]>> = {
  bunching: ['bunched_percent', 1],
  wait: ['mean_wait', 1],
  punctuality: ['on_time_percent', -1],
  trips_run: ['run_percent', -1],
};

const kindOf = (figure: string): ColumnKind => (/median|^p\d0|_wait$/.test(figure) ? 'seconds' : 'number');

export class Measures {
  private latest?: Answer & { key: string };
  private ranks?: StopRanks;
  private readonly scheduleByRoute = new Map<string, Schedule>();

  constructor(
    private readonly results: Results,
    private readonly zone: string,
    private readonly selectEvents: (filter: Filter) => Int32Array,
  ) {}

  answer(query: MeasureQuery): Answer {
    const key = JSON.stringify(query);
    if (this.latest?.key !== key) this.latest = { key, ...this.compute(query) };
    return this.latest;
  }

  private compute(query: MeasureQuery): Answer {
    this.findSchedules();
    const [measured, travel] = this.take(query);
    const total = measured.summarize(indices(measured.samples.count));
    const groups = groupsOf(measured, query.by, {
      zone: this.zone,
      routeName: (id) => this.scheduleByRoute.get(id)?.routesById.get(id)?.shortName || id,
      stopRanks: () => (this.ranks ??= stopRanks(this.results.logbook)),
    });
    const table = tableOf(groups, [
      ...this.labelsOf(query),
      ...Object.keys(total).map((name): Field<Group> => [name, kindOf(name), ({ figures }) => figures[name]]),
    ]);
    const { rows, ranking } = chooseCharted(groups, query.measure);
    const recordOf = (row: number): Record<string, Cell> =>
      Object.fromEntries(table.columns.map(({ name, cell }) => [name, cell(row)]));
    const leftOut = Array.from(measured.leftOut.counts, ([reason, count]) => ({ reason, count }));
    return {
      table,
      report: { total, leftOut, groupCount: groups.length, charted: rows.map(recordOf), ranking, travel },
    };
  }

  private take(query: MeasureQuery): [Measured, TravelEnds?] {
    const { measure, filter } = query;
    if (measure === 'trips_run') return [this.tripsRun(query)];
    const observer = observerOf(this.results);
    const rows = this.selectEvents(measure === 'travel' ? { ...filter, stops: [] } : filter);
    const selection = new Selection(observer, rows);
    if (measure === 'punctuality') return [selection.punctuality(query.early, query.late)];
    if (measure === 'trip_time') return [selection.tripTime()];
    if (measure !== 'travel') return [selection[measure]()];
    const ends = travelEnds(observer, rows, query.origin, query.destination);
    return [selection.travel(ends.origin, ends.destination), ends];
  }

  private tripsRun({ by, filter }: MeasureQuery): Measured {
    const { streams, logbook } = this.results;
    const { stops, from, to } = filter;
    const runs = [...dueRuns(streams, logbook.trips)].filter((run) => runPasses(run, filter));
    return tripsRun(logbook, streams, runs, {
      unit: by === 'segment' ? by : by === 'stop' || stops.length > 0 ? 'stop' : 'trip',
      includes: (stopId, time) =>
        (stops.length === 0 || stops.includes(stopId)) && time >= (from ?? 0) && time <= (to ?? Infinity),
    });
  }

  private findSchedules(): void {
    if (this.scheduleByRoute.size > 0) return;
    const schedules = chooseSchedules(this.results);
    for (const trip of this.results.logbook.trips) {
      const schedule = scheduleOf(trip, schedules);
      if (schedule) this.scheduleByRoute.set(trip.routeId, schedule);
    }
  }

  private labelsOf({ by }: MeasureQuery): Field<Group>[] {
    if (by === 'hour') return [['hour', 'number', ({ hour }) => hour]];
    const nameOf = (routeId: string, stopId: string): string =>
      nameOfStop(this.results.logbook, this.scheduleByRoute.get(routeId), stopId);
    const route: Field<Group> = ['route_id', 'text', ({ routeId }) => routeId];
    const routeName: Field<Group> = [
      'route_name',
      'text',
      ({ routeId }) => {
        const found = this.scheduleByRoute.get(routeId)?.routesById.get(routeId);
        return found && fullRouteName(found);
      },
    ];
    const alongRoute: Field<Group>[] = [
      ['direction_id', 'number', ({ directionId }) => (directionId < 0 ? null : directionId)],
      ['stop_id', 'text', ({ stopId }) => stopId],
      ['stop_name', 'text', ({ routeId, stopId }) => nameOf(routeId, stopId)],
      ['next_stop_id', 'text', ({ nextStopId }) => nextStopId],
      ['next_stop_name', 'text', ({ routeId, nextStopId }) => nameOf(routeId, nextStopId)],
    ];
    return [route, routeName, ...alongRoute.slice(0, { route: 0, direction: 1, stop: 3, segment: 5 }[by])];
  }
}

function runPasses({ trip, shownAs }: DueRun<LoggedTrip>, { routes, direction, text }: Filter): boolean {
  const { route, directionId, id } = trip;
  if (routes.length > 0 && !routes.includes(route?.id ?? '')) return false;
  if (direction !== null && direction !== directionId) return false;
  const needle = text.trim().toLowerCase();
  if (!needle) return true;
  const names = [id, route?.id, route && fullRouteName(route), shownAs?.tripIds, shownAs?.vehicleIds].flat();
  return names.some((name) => name?.toLowerCase().includes(needle));
}

function chooseCharted(
  groups: readonly Group[],
  measure: MeasureName,
): { rows: number[]; ranking: MeasureReport['ranking'] } {
  const rows = [...groups.keys()];
  const isOneRoute = groups.every(({ routeId }) => routeId === groups[0].routeId);
  if (groups.length <= (isOneRoute ? MOST_ALONG_A_ROUTE : MOST_CHARTED)) return { rows, ranking: null };
  const [figure, sign] = RANKINGS[measure] ?? ['median', 1];
  const sound = rows.filter((row) => groups[row].figures.sample_size >= LEAST_RANKED_SAMPLE);
  const hasEnough = sound.length >= WORST_CHARTED;
  return {
    rows: (hasEnough ? sound : rows)
      .sort((a, b) => sign * (groups[b].figures[figure] - groups[a].figures[figure]))
      .slice(0, WORST_CHARTED),
    ranking: { figure, leastSample: hasEnough ? LEAST_RANKED_SAMPLE : 1 },
  };
}
