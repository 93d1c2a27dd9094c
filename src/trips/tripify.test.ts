import { describe, expect, test } from 'vitest';
import { openFiles } from '../testing/engine';
import { recording, standing, T0, update } from '../testing/feeds';

/** Another trip, far in the future, so that no snapshot is blank. */
const other = update('other', 'Y@90000 Z@90100', '', { routeId: 'O' });

async function tripify(snapshots: Record<number, object[]>) {
  const padded = Object.fromEntries(
    Object.entries(snapshots).map(([time, entities]) => [time, [...entities, other]]),
  );
  const { csv } = await openFiles(recording(padded));
  const ours = async (name: string) => (await csv(name)).filter((row) => row.route_id === 'R');
  const since = (time: string) => (time ? Number(time) - T0 : '');
  const events = await ours('stop_events.csv');
  return {
    events,
    trips: await ours('trips.csv'),
    logbook: await ours('logbook.csv'),
    clean: await ours('logbook-clean.csv'),
    actions: events.map((row) => `${row.stop_id} ${row.action}`),
    windows: events.map((row) => `${row.stop_id} ${since(row.minimum_time)}-${since(row.maximum_time)}`),
    arrivals: events.map((row) => `${since(row.arrival_time)} ${row.basis}`),
  };
}

const passed = (stops: string) => stops.split(' ').map((stop) => `${stop} STOPPED_OR_SKIPPED`);

describe('one trip', () => {
  test('stops are bounded by the snapshots around them, and the terminal is kept', async () => {
    const { actions, windows, arrivals, trips, clean } = await tripify({
      0: [],
      30: [update('t', 'A@45 B@100 C@130')],
      60: [update('t', 'B@101 C@131')],
      90: [update('t', 'B@105 C@135')],
      120: [update('t', 'C@140')],
      150: [],
    });
    expect(actions).toEqual(passed('A B C'));
    expect(windows).toEqual(['A 30-60', 'B 90-120', 'C 120-150']);
    // Predictions were revised here, so the terminal's gives way a little, to leave time for a stay.
    expect(arrivals).toEqual(['45 prediction', '105 prediction', '138 prediction']);
    expect(trips).toMatchObject([{ unique_trip_id: `t_${T0 + 30}`, status: 'complete', reason: '' }]);
    expect(clean).toHaveLength(3);
  });

  test('the vehicle’s own stop decides where it stood', async () => {
    const { actions, windows, arrivals } = await tripify({
      0: [update('t', 'A@10 B@50 C@400')],
      30: [update('t', 'A@10 B@50 C@400'), standing('t', 'B', 28)],
      60: [update('t', 'C@400'), standing('t', 'B', 28)],
      90: [update('t', 'C@400')],
    });
    expect(actions).toEqual(['A STOPPED_OR_SKIPPED', 'B STOPPED_AT', 'C EN_ROUTE_TO']);
    expect(windows).toEqual(['A 0-30', 'B 0-90', 'C 90-']);
    expect(arrivals).toEqual(['10 reported', '27 vehicle', '400 prediction']);
  });

  test('a vanished trip abandons the stops that it cannot have reached', async () => {
    const { actions, trips, logbook, clean } = await tripify({
      0: [],
      30: [update('t', 'A@40 B@70 C@300 D@600')],
      60: [update('t', 'B@70 C@300 D@600')],
      90: [],
    });
    expect(actions).toEqual([...passed('A B'), 'C ABANDONED', 'D ABANDONED']);
    expect(trips).toMatchObject([{ status: 'abandoned', reason: 'It left the feed with 2 stops to go.' }]);
    expect(logbook.map((row) => row.action)).toEqual(Array(4).fill('STOPPED_OR_SKIPPED'));
    expect(clean.map((row) => row.stop_id)).toEqual(['A', 'B']);
  });

  test('a frozen trip does not reach stops just because their times have passed', async () => {
    const stuck = [update('t', 'B@70 C@200 D@400')];
    const frozen = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [60 + 30 * at, stuck]));
    const { actions } = await tripify({
      0: [],
      30: [update('t', 'A@40 B@70 C@200 D@400')],
      ...frozen,
      660: [],
    });
    expect(actions.slice(2)).toEqual(['C ABANDONED', 'D ABANDONED']);
  });

  test('trips that never start or are cancelled say so, and are not in the clean logbook', async () => {
    const { trips, clean, actions } = await tripify({
      0: [],
      30: [update('idle', 'A@500 B@900'), update('off', 'M@600 N@900')],
      60: [update('off', '', '', { scheduleRelationship: 'CANCELED' })],
    });
    expect(trips.map((trip) => trip.status)).toEqual(['never_started', 'canceled']);
    expect(trips.every((trip) => trip.reason !== '')).toBe(true);
    expect(actions).toEqual(['A', 'B', 'M', 'N'].map((stop) => `${stop} ABANDONED`));
    expect(clean).toEqual([]);
  });

  test('a loop calls twice at its first stop, and a step back calls once', async () => {
    const { actions, windows } = await tripify({
      0: [update('t', 'A@10 B@70 C@100 A@130')],
      30: [update('t', 'B@70 C@100 A@130')],
      60: [update('t', 'C@100 A@130')],
      90: [update('t', 'B@95 C@110 A@130')],
      120: [update('t', 'A@130')],
      150: [],
    });
    expect(actions).toEqual(passed('A B C A'));
    expect(windows[1]).toBe('B 30-120');
  });

  test('stops that are marked skipped or routed around are not served', async () => {
    const { actions } = await tripify({
      0: [update('t', 'A@10 B@70 C@100 D@130 E@160')],
      30: [update('t', 'B@70 X@100 D@130! E@160')],
      90: [update('t', 'X@100 D@130! E@160')],
      150: [update('t', 'E@160')],
      180: [],
    });
    expect(actions).toEqual([...passed('A B X'), 'C SKIPPED', 'D SKIPPED', ...passed('E')]);
  });

  test('an outage is no evidence that stops were served', async () => {
    const { actions, trips } = await tripify({
      0: [],
      30: [update('t', 'A@40 B@300 C@600')],
      60: [update('t', 'B@300 C@600')],
      7200: [],
      7230: [],
    });
    expect(actions).toEqual([...passed('A'), 'B EN_ROUTE_TO', 'C EN_ROUTE_TO']);
    expect(trips).toMatchObject([{ status: 'partial', reason: 'The feed goes down before it finishes.' }]);
  });
});

describe('telling trips apart', () => {
  const start = {
    0: [],
    30: [update('t', 'A@40 B@100 C@200 D@300', 'bus')],
    60: [update('t', 'B@100 C@200 D@300', 'bus')],
  };

  test.each([
    ['a new ID on the same vehicle', { 90: [update('u', 'B@100 C@200 D@300', 'bus')] }, ['t | u']],
    ['a new ID with the same route and stops', { 90: [update('u', 'B@100 C@200 D@300')] }, ['t | u']],
    ['an absence', { 90: [], 120: [], 150: [update('t', 'C@200 D@300', 'bus')] }, ['t']],
    ['a new ID on another vehicle', { 90: [update('u', 'B@100 C@200 D@300', 'tram')] }, ['t', 'u']],
    ['the same stops much later', { 90: [update('u', 'B@900 C@1000 D@1100')] }, ['t', 'u']],
    [
      'the vehicle’s next trip',
      { 290: [update('t', 'D@300', 'bus')], 320: [update('u', 'D@400 C@500 B@600', 'bus')] },
      ['t', 'u'],
    ],
    [
      'the ID used again at once',
      { 200: [update('t', 'D@210', 'bus')], 230: [update('t', 'A@240 B@300 C@400 D@500', 'bus')] },
      ['t', 't'],
    ],
    [
      'the ID used again next day',
      {
        90: [update('t', 'B@100 C@200 D@300', 'bus')],
        86_460: [update('t', 'B@86500 C@86600 D@86700', 'bus')],
      },
      ['t', 't'],
    ],
  ])('%s', async (_, then, ids) => {
    const { trips } = await tripify({ ...start, ...then });
    expect(trips.map((trip) => trip.trip_ids)).toEqual(ids);
  });

  test('two vehicles with one ID and no names are two trips, whatever their order', async () => {
    const { trips, events } = await tripify({
      0: [update('t', 'C@40 D@70'), update('t', 'A@10 B@70 C@100 D@130')],
      30: [update('t', 'B@70 C@100 D@130'), update('t', 'C@40 D@70')],
      60: [update('t', 'D@70'), update('t', 'B@70 C@100 D@130')],
      90: [update('t', 'C@100 D@130')],
      120: [update('t', 'D@130')],
      150: [],
    });
    expect(trips.map((trip) => trip.unique_trip_id)).toEqual([`t_${T0}`, `t_${T0}_2`]);
    expect(events.map((row) => row.stop_id).join('')).toBe('ABCDCD');
  });

  test('a blank snapshot in the middle of service ends no trip', async () => {
    const { csv } = await openFiles(
      recording({
        0: [update('t', 'A@10 B@500'), update('u', 'M@10 N@80')],
        30: [update('t', 'B@500'), update('u', 'N@80')],
        60: [],
        90: [update('t', 'B@500')],
      }),
    );
    const terminal = (await csv('stop_events.csv')).find((row) => row.stop_id === 'N');
    expect(terminal).toMatchObject({ action: 'STOPPED_OR_SKIPPED', maximum_time: String(T0 + 90) });
    expect(await csv('trips.csv')).toHaveLength(2);
  });
});
