import { describe, expect, test } from 'vitest';
import { simulate } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles } from '../../testing/engine';
import {
  entitiesOf,
  GPS_FORMS,
  OTHER_POSITION_FORMS,
  OTHER_UPDATE_FORMS,
  WHOLE_POSITION_FORMS,
  WHOLE_UPDATE_FORMS,
} from '../../testing/feedTables';
import type { InputFile } from '../api';

/** Half an hour across midnight. */
const SCENARIO = {
  routes: 2,
  stopsPerArm: 4,
  headway: 300,
  startTime: 23.75 * 3600,
  duration: 1800,
  lookahead: 600,
};

const FEEDS = [
  {
    what: 'positions',
    options: { style: 'separate' },
    kind: 'vehicle',
    whole: WHOLE_POSITION_FORMS,
    others: OTHER_POSITION_FORMS,
  },
  { what: 'GPS alone', options: { style: 'gps' }, kind: 'vehicle', whole: {}, others: GPS_FORMS },
  {
    what: 'trip updates',
    options: { style: 'separate', faults: { cancelled: 0.15, skippedStops: 0.2 } },
    kind: 'trip_update',
    whole: WHOLE_UPDATE_FORMS,
    others: OTHER_UPDATE_FORMS,
  },
] as const;

describe.each(FEEDS)('a simulated feed of $what', async ({ options, kind, whole, others }) => {
  const simulation = simulate({ ...SCENARIO, ...options });
  const schedule = Object.entries(simulation.schedule).map(([name, text]) => fileOf(`gtfs/${name}`, text));
  const eventsOf = async (files: InputFile[], shardBytes?: number) => {
    const { csv, overview } = await openFiles([...files, ...schedule], { shardBytes });
    expect(overview.streams).toHaveLength(1);
    expect(
      overview.issues.map(({ code }) => code).filter((code) => /Table(Not|Row|Cell)|Zone|File/.test(code)),
    ).toEqual([]);
    return (await csv('stop_events.csv')).map((event): typeof event => ({ ...event, stream: '' }));
  };
  const snapshots = [...simulation.snapshots()].filter((snapshot) => entitiesOf([snapshot], kind).length > 0);
  const rows = entitiesOf(snapshots, kind);
  const expected = await eventsOf(filesOf(snapshots));
  const callsOf = (events: typeof expected) =>
    events
      .filter(({ action }) => action.startsWith('STOPPED') || action === 'SKIPPED')
      .map((event) => `${event.scheduled_trip_id} ${event.stop_id} ${event.action === 'SKIPPED'}`)
      .sort();

  test('has calls to compare', () => expect(callsOf(expected).length).toBeGreaterThan(100));

  test.each(Object.entries(whole))('gives the same stop events from %s', async (_, write) => {
    expect(await eventsOf(write(rows))).toEqual(expected);
  });

  test.each(Object.entries(others).filter(([name], at) => at === 0 || name.includes('changed')))(
    'gives the same from %s, wherever its shards are cut',
    async (_, write) => expect(await eventsOf(write(rows), 5000)).toEqual(await eventsOf(write(rows))),
  );

  test.each(Object.entries(others))('gives the same calls from %s', async (name, write) => {
    // A table of changes cannot show that a trip left the feed in its last minutes.
    const late = name.includes('changed')
      ? callsOf(expected.filter((event) => Number(event.arrival_time) > simulation.span.to - 180))
      : [];
    const settled = (calls: string[]) => calls.filter((call) => !late.includes(call));
    expect(settled(callsOf(await eventsOf(write(rows))))).toEqual(settled(callsOf(expected)));
  });
});
