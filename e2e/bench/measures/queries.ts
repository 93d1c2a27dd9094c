/**
 * Each filter, sort and measure on 5 million stop events. The events are one simulated morning's,
 * repeated day after day, which takes seconds where opening so many would take minutes.
 */
import { CATALOGUE } from '../../../src/analysis/measures/catalogue';
import { MEASURES } from '../../../src/analysis/measures/names';
import { ANY_PERIOD, WEEKDAYS } from '../../../src/base/periods';
import { DAY, gtfsDate, HOUR } from '../../../src/base/time';
import { DEFAULT_SETTINGS, type Filter, NO_FILTER } from '../../../src/pipeline/api';
import { USUAL_LIMITS } from '../../../src/pipeline/api/measures';
import { bindQueries } from '../../../src/pipeline/queries';
import type { QueryContext } from '../../../src/pipeline/queries/context';
import { overviewOf } from '../../../src/pipeline/queries/overview';
import { Presentation } from '../../../src/pipeline/queries/presentation';
import type { Results } from '../../../src/pipeline/results/results';
import { Timeline } from '../../../src/realtime/timeline';
import { filesToOpen } from '../../../src/simulator/accuracyCases';
import { simulate } from '../../../src/simulator/simulate';
import { openFiles } from '../../../src/testing/engine';
import { measureQuery } from '../../../src/testing/simulatedDays';
import type { EventColumns } from '../../../src/trips/events/logbook';

const EVENTS = 5_000_000;
const MORNING = {
  timeZone: 'UTC',
  startTime: 6 * HOUR,
  duration: 3 * HOUR,
  interval: 120,
  lookahead: 0,
  routes: 12,
  stopsPerArm: 14,
};

function repeated(results: Results): Results {
  const { trips, events, eventCount } = results.logbook;
  const days = [...Array(Math.ceil(EVENTS / eventCount)).keys()];
  const columns = Object.entries(events).map(([name, column]) => {
    const whole = new (column.constructor as Int32ArrayConstructor)(days.length * eventCount);
    // Times are the only unsigned columns of 32 bits, and their 0 is no time.
    const isTime = column instanceof Uint32Array;
    for (const day of days) {
      const shift = name === 'trip' ? day * trips.length : isTime ? day * DAY : 0;
      for (let row = 0; row < eventCount; row++)
        whole[day * eventCount + row] = isTime && column[row] === 0 ? 0 : column[row] + shift;
    }
    return [name, whole];
  });
  const allTrips = days.flatMap((day) =>
    trips.map((trip) => ({
      ...trip,
      uniqueId: `${trip.uniqueId}_${day}`,
      firstEvent: trip.firstEvent + day * eventCount,
      startDate: trip.match ? gtfsDate(trip.match.day + day) : '',
      match: trip.match && {
        ...trip.match,
        day: trip.match.day + day,
        offset: trip.match.offset + day * DAY,
      },
      ...Object.fromEntries(
        (['firstSeen', 'lastSeen', 'startTime', 'endTime'] as const).map((name) => [
          name,
          trip[name] + day * DAY,
        ]),
      ),
    })),
  );
  return {
    ...results,
    streams: results.streams.map((stream) => ({
      ...stream,
      timeline: new Timeline(days.flatMap((day) => stream.timeline.times.map((time) => time + day * DAY))),
    })),
    logbook: {
      ...results.logbook,
      trips: allTrips,
      eventCount: days.length * eventCount,
      events: Object.fromEntries(columns) as EventColumns,
    },
  };
}

/** Is given each kind of query in turn, with its variants by name. */
export type Timer = (kind: string, works: [string, () => Promise<unknown>][]) => Promise<void>;

/** Says what it asked about. */
export async function askEach(time: Timer): Promise<string> {
  const { engine } = await openFiles(filesToOpen(simulate(MORNING), true));
  const small = (engine as unknown as { context: QueryContext }).context;
  const results = repeated(small.results);
  const context = { ...small, results, presentation: new Presentation(results, 'UTC') };
  // As opening does, and no more: whatever else a query needs, the first to ask pays for.
  overviewOf(context.workspace, results, DEFAULT_SETTINGS);
  const ask = bindQueries(() => context);

  const whole = { filter: NO_FILTER, ...USUAL_LIMITS };
  await time('the Overview’s figures, first asked', [['', () => ask.service(whole)]]);
  await time('its findings', [['', () => ask.incidents(whole)]]);
  const filters: Partial<Filter>[] = [
    { routes: ['B'] },
    { direction: 1 },
    { stops: ['A03N', 'C05S'] },
    { weekdays: WEEKDAYS.slice(0, 5) },
    { hours: { from: 6 * HOUR, to: 8.5 * HOUR } },
    { from: results.streams[0].timeline.times[0] + DAY },
    { actions: ['STOPPED_AT'] },
    { text: 'c03' },
    { text: 'e' },
  ];
  const under = (work: (filter: Filter) => Promise<unknown>): [string, () => Promise<unknown>][] =>
    filters.map((part) => [Object.keys(part)[0], () => work({ ...NO_FILTER, ...part })]);
  for (const table of ['stop_events', 'trips'] as const) {
    await time(
      `filters of ${table}`,
      under((filter) => ask.rows({ table, filter }, 0, 100)),
    );
    await time(
      `sorts of ${table}`,
      context.presentation.tables[table].columns.map(({ name }) => [
        name,
        () => ask.rows({ table, filter: NO_FILTER, sort: { column: name, descending: true } }, 0, 100),
      ]),
    );
  }
  await time(
    'the Overview’s figures, filtered',
    under((filter) => ask.service({ ...whole, filter })),
  );
  const dayTypes = [WEEKDAYS.slice(0, 5), WEEKDAYS.slice(5)].map((weekdays) => ({ ...ANY_PERIOD, weekdays }));
  const compare = [dayTypes[0], dayTypes[1]] as const;
  for (const measure of MEASURES) {
    const { groupings } = CATALOGUE[measure];
    await time(
      measure,
      groupings.map((by) => [`by ${by}`, () => ask.measure(measureQuery({ measure, by }))]),
    );
    await time(`${measure} compared`, [
      ...groupings
        .filter((by) => by !== 'day' && by !== 'weekday')
        .map((by): [string, () => Promise<unknown>] => [
          `by ${by}`,
          () => ask.measure(measureQuery({ measure, by, compare: [...compare] })),
        ]),
      ['on the map', () => ask.changeMap(measureQuery({ measure, compare: [...compare] }))],
    ]);
  }
  const page = (routes: string[]) =>
    ask.routePage({ ...whole, filter: { ...NO_FILTER, routes }, origin: null, destination: null, cover: 85 });
  await time('a route’s page', [
    ['one route', () => page(['C'])],
    ['two pooled', () => page(['A', 'B'])],
  ]);
  await time('the map’s stops', [['', () => ask.mapStops(NO_FILTER)]]);
  await time('the map’s segments', [['', () => ask.mapSegments(NO_FILTER)]]);
  await time('the stringline', [['', () => ask.stringline({ ...NO_FILTER, near: null })]]);
  const { eventCount, trips } = results.logbook;
  return `${eventCount.toLocaleString('en')} simulated stop events of ${trips.length.toLocaleString('en')} trips`;
}
