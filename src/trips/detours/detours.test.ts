import { describe, expect, test } from 'vitest';
import { decodePolyline } from '../../realtime/amendments/polyline';
import {
  BY_Y,
  change,
  feedOf,
  line,
  modifications,
  MODIFIED,
  openLine,
  PLAIN,
  positionAt,
  roughly,
  stopEntity,
  timed,
  RUN,
  updateAt,
  WORKS,
} from '../../testing/detours';
import { fileOf, openFiles } from '../../testing/engine';
import { encodeFeed, recording, T0 } from '../../testing/feeds';
import { csvFile } from '../../testing/schedules';

const DETOURED = 'A+10 (B) (C) Y+10 D+10 E+10 F+10';
const UNMODIFIED = 'A@10 B@130 C@250 D@370 E@490 F@610';
const WAY = 'A@10 p@90 Y@250 q@450 D@550 E@670 F@790';

const byId = (stopId: string, _: number, time: number) => ({ stopId, ...timed(time) });
const byStaticSequence = (id: string, _: number, time: number) => ({
  stopSequence: 10 * ('ABCDEF'.indexOf(id) + 1),
  ...timed(time),
});
const withoutDelays = (calls: string) => calls.replace(/\+-?\d+/g, '');

test('polylines are decoded as in the format’s own example', () => {
  expect(decodePolyline('_p~iF~ps|U_ulLnnqC_mqNvxq`@')).toEqual([
    [38.5, -120.2],
    [40.7, -120.95],
    [43.252, -126.453],
  ]);
  expect(decodePolyline('not a polyline')).toEqual([]);
});

describe('an update by modified_trip', () => {
  test('counts the modified trip’s stops from 1, and its new stop has a name', async () => {
    const { calls, events, codes, overview } = await openLine(
      feedOf((now) => [...WORKS, ...updateAt(now, MODIFIED, RUN)]),
    );
    expect(calls).toBe(DETOURED);
    expect(events.map((event) => event.stop_sequence).join()).toBe('1,,,2,3,4,5');
    expect(events[3].stop_name).toBe('Temporary Y');
    expect(Number(events[1].scheduled_arrival_time)).toBe(T0 + 120);
    expect(await codes()).not.toContain('UnknownStopId');
    expect(overview.schedules[0].usedFor).toEqual(['feed']);
  });

  test.each([
    ['selectors by stop_id', [change('B', 'C', 'Y@240', 180)], RUN, DETOURED],
    [
      'two modifications, whose delays add up',
      [change(50, 50, 'X@200', 60), BY_Y],
      'A@10 Y@250 D@550 X@750 F@850',
      'A+10 (B) (C) Y+10 D+10 (E) X+10 F+10',
    ],
    [
      'a new start',
      [change(10, 20, 'Y@-60 Z@90')],
      'Y@-50 Z@100 C@250 D@370 E@490 F@610',
      'Y+10 Z+10 (A) (B) C+10 D+10 E+10 F+10',
    ],
    [
      'a new end',
      [change(50, 60, 'X@200')],
      'A@10 B@130 C@250 D@370 X@570',
      'A+10 B+10 C+10 D+10 (E) (F) X+10',
    ],
    ['an end cut off', [change(50, 60, '')], 'A@10 B@130 C@250 D@370', 'A+10 B+10 C+10 D+10 (E) (F)'],
    [
      'a stop put in',
      [change(30, null, 'Y@100', 80)],
      'A@10 B@130 Y@230 C@330 D@450 E@570 F@690',
      'A+10 B+10 Y+10 C+10 D+10 E+10 F+10',
    ],
    [
      'no travel time, which is then by distance',
      [change(20, 30, 'Y', 180)],
      'A@10 Y@280 D@550 E@670 F@790',
      DETOURED,
    ],
  ])('follows %s', async (_, changes, run, expected) => {
    const published = [modifications(changes), stopEntity('Y'), stopEntity('Z')];
    const { calls } = await openLine(feedOf((now) => [...published, ...updateAt(now, MODIFIED, run)]));
    expect(calls).toBe(expected);
  });

  test('gives delays against the modified times', async () => {
    const late = (_: string, at: number) => ({ stopSequence: at + 1, arrival: { delay: 10 } });
    expect((await openLine(feedOf((now) => [...WORKS, ...updateAt(now, MODIFIED, RUN, late)]))).calls).toBe(
      DETOURED,
    );
  });

  test.each([-3600, 3600])(
    'finds its modifications in a lone snapshot of another feed, %i s away',
    async (time) => {
      const files = [
        ...feedOf((now) => updateAt(now, MODIFIED, RUN)),
        ...recording({ [time]: WORKS }, 'detours'),
      ];
      const { calls, events } = await openLine(files);
      expect([calls, events[3].stop_name]).toEqual([DETOURED, 'Temporary Y']);
    },
  );

  test('is renumbered when its modifications change on the way', async () => {
    const longer = [modifications([change(20, 30, 'Y@240 Z@400', 180)]), stopEntity('Y'), stopEntity('Z')];
    const { calls } = await openLine(
      feedOf((now) =>
        now < 60
          ? [...WORKS, ...updateAt(now, MODIFIED, RUN)]
          : [...longer, ...updateAt(now, MODIFIED, 'A@10 Y@250 Z@410 D@550 E@670 F@790')],
      ),
    );
    expect(calls).toBe('A+10 (B) (C) Y+10 Z+10 D+10 E+10 F+10');
  });

  test('takes over from updates by trip_id when a detour is announced, and gives way when it is called off', async () => {
    const plain = (now: number) => updateAt(now, PLAIN, UNMODIFIED, byStaticSequence);
    const modified = (now: number) => [...WORKS, ...updateAt(now, MODIFIED, RUN)];
    expect((await openLine(feedOf((now) => (now < 60 ? plain : modified)(now)))).calls).toBe(DETOURED);
    expect((await openLine(feedOf((now) => (now < 60 ? modified : plain)(now)))).calls).toBe(
      'A+10 B+10 C+10 D+10 E+10 F+10',
    );
  });

  test('keeps a detour that is withdrawn once the vehicle is through it', async () => {
    const { calls } = await openLine(
      feedOf((now) => [...(now < 600 ? WORKS : []), ...updateAt(now, MODIFIED, RUN)]),
    );
    expect(calls).toBe(DETOURED);
  });
});

describe('an update by trip_id', () => {
  const PLAIN_RUN = 'A@10 D@550 E@670 F@790';

  test('counts by the schedule, and the replacement stop is timed between its neighbours', async () => {
    const skipping = (id: string, at: number, time: number) =>
      'BC'.includes(id) ? { stopId: id, scheduleRelationship: 'SKIPPED' } : byStaticSequence(id, at, time);
    const { calls, events } = await openLine(
      feedOf((now) => [...WORKS, ...updateAt(now, PLAIN, 'A@10 B@200 C@400 D@550 E@670 F@790', skipping)]),
    );
    expect(calls.replace(/Y\+-?\d+/, 'Y+10')).toBe(DETOURED);
    expect(Math.abs(Number(events[3].delay) - 10)).toBeLessThan(30);
    expect(events[3].basis).toBe('interpolated');
  });

  test('gives delays against the unmodified times', async () => {
    const late = (stopId: string) => ({ stopId, arrival: { delay: stopId === 'A' ? 10 : 190 } });
    const { calls } = await openLine(feedOf((now) => [...WORKS, ...updateAt(now, PLAIN, PLAIN_RUN, late)]));
    expect(calls).toMatch(/^A\+10 \(B\) \(C\) Y\+-?\d+ D\+10 E\+10 F\+10$/);
  });

  test('reaches a new end that it cannot name', async () => {
    const skipping = (id: string, at: number, time: number) =>
      'EF'.includes(id) ? { stopId: id, scheduleRelationship: 'SKIPPED' } : byId(id, at, time);
    const { calls } = await openLine(
      feedOf((now) => [
        modifications([change(50, 60, 'X@200')]),
        ...updateAt(now, PLAIN, UNMODIFIED, skipping),
      ]),
    );
    expect(withoutDelays(calls)).toBe('A B C D (E) (F) X');
  });

  test.each([
    ['for another day', () => [modifications([BY_Y], { serviceDates: ['20250313'] })]],
    ['for another start', () => [modifications([BY_Y], { startTimes: ['13:00:00'] })]],
    ['withdrawn before the vehicle gets there', (now: number) => (now < 0 ? WORKS : [])],
    ['published after it has passed', (now: number) => (now > 400 ? WORKS : [])],
  ])('is untouched by modifications %s', async (_, published) => {
    const { calls } = await openLine(
      feedOf((now) => [...updateAt(now, PLAIN, UNMODIFIED, byStaticSequence), ...published(now)]),
    );
    expect(calls).toBe('A+10 B+10 C+10 D+10 E+10 F+10');
  });

  test('of a frequency-based trip is modified if its start is listed', async () => {
    const frequencies = csvFile(
      'frequencies',
      'trip_id,start_time,end_time,headway_secs,exact_times',
    )('T1,11:00:00,13:00:00,1800,1');
    const published = [modifications([BY_Y], { startTimes: ['12:00:00'] }), stopEntity('Y')];
    const trip = { ...PLAIN, startTime: '12:00:00' };
    const { calls } = await openLine(
      feedOf((now) => [...published, ...updateAt(now, trip, PLAIN_RUN, byId)]),
      frequencies,
    );
    expect(withoutDelays(calls)).toBe(withoutDelays(DETOURED));
  });
});

describe.each([
  ['stop_id', byId],
  ['stop_sequence', byStaticSequence],
])('updates both ways, the plain one by %s,', (_, describe) => {
  const open = (isPublished: (now: number) => boolean, plainRun: (now: number) => string) =>
    openLine(
      feedOf((now) => [
        ...updateAt(now, PLAIN, plainRun(now), describe),
        ...(isPublished(now) ? [...WORKS, ...updateAt(now, MODIFIED, RUN)] : []),
      ]),
    );
  const AROUND = 'A@10 D@550 E@670 F@790';

  test.each([
    ['throughout', () => true, () => AROUND, DETOURED],
    [
      'from when the detour is announced',
      (now: number) => now >= 60,
      (now: number) => (now < 60 ? UNMODIFIED : AROUND),
      DETOURED,
    ],
    ['until the vehicle is through it', (now: number) => now < 600, () => AROUND, DETOURED],
    [
      'until it is called off',
      (now: number) => now < 60,
      (now: number) => (now < 60 ? AROUND : UNMODIFIED),
      'A+10 B+10 C+10 D+10 E+10 F+10',
    ],
  ])('are one run %s', async (_, isPublished, plainRun, expected) => {
    expect((await open(isPublished, plainRun)).calls).toBe(expected);
  });
});

describe('positions alone', () => {
  test.each([
    ['modified_trip', MODIFIED],
    ['trip_id', PLAIN],
  ])('by %s are matched to the detour’s shape', async (_, trip) => {
    const { calls, events, codes } = await openLine([
      ...feedOf((now) => positionAt(now, trip, WAY)),
      ...recording({ [-600]: WORKS }, 'detours'),
    ]);
    expect(withoutDelays(calls)).toBe(withoutDelays(DETOURED));
    for (const { delay } of events.slice(3, 6)) expect(Math.abs(Number(delay) - 10)).toBeLessThan(10);
    expect(await codes()).not.toContain('VehicleFarFromShape');
  });

  test('by trip_id do not hurry past the replacement stop by naming the one after', async () => {
    const stopAt = (now: number) => ({
      currentStopSequence: now <= 10 ? 10 : now <= 550 ? 40 : now <= 670 ? 50 : 60,
    });
    const { events } = await openLine(
      feedOf((now) => [...WORKS, ...positionAt(now, PLAIN, WAY, stopAt(now))]),
    );
    const { stop_id, minimum_time, maximum_time } = events[3];
    expect(stop_id).toBe('Y');
    expect([Number(minimum_time) - T0, Number(maximum_time) - T0]).toEqual([240, 260]);
  });
});

describe.each([
  ['modified_trip', MODIFIED, RUN, undefined],
  ['trip_id', PLAIN, 'A@10 D@550 E@670 F@790', byStaticSequence],
])('by %s, a detour is followed', (_, trip, run, describe) => {
  const expectDetour = async (entitiesAt: (now: number) => object[]) => {
    const { calls, events } = await openLine(feedOf((now) => [...WORKS, ...entitiesAt(now)]));
    expect(withoutDelays(calls)).toBe(withoutDelays(DETOURED));
    for (const { delay } of events.slice(3)) expect(Math.abs(Number(delay || NaN) - 10)).toBeLessThan(30);
  };

  test('where past stops stay', () =>
    expectDetour((now) => (now < 820 ? updateAt(-100, trip, run, describe) : [])));

  test('where only the next stop is given', () =>
    expectDetour((now) =>
      updateAt(now, trip, run, describe).map(({ tripUpdate }) => ({
        tripUpdate: { ...tripUpdate, stopTimeUpdate: tripUpdate.stopTimeUpdate.slice(0, 1) },
      })),
    ));

  test('beside positions by the plain trip ID', () =>
    expectDetour((now) => [...updateAt(now, trip, run, describe), ...positionAt(now, PLAIN, WAY)]));

  test('where positions name their stop and have no GPS', () =>
    expectDetour((now) =>
      updateAt(now - 15, trip, run, describe).map(({ tripUpdate: { stopTimeUpdate } }) => {
        const [{ stopSequence, arrival }] = stopTimeUpdate as {
          stopSequence: number;
          arrival: { time: number };
        }[];
        const currentStatus = arrival.time <= T0 + now ? 'STOPPED_AT' : 'IN_TRANSIT_TO';
        return { vehicle: { trip, currentStopSequence: stopSequence, currentStatus, timestamp: T0 + now } };
      }),
    ));
});

test('updates by trip_id begin at a new start that they cannot name', async () => {
  const published = [modifications([change(10, 20, 'Y@0 Z@150')]), stopEntity('Y'), stopEntity('Z')];
  const { calls } = await openLine(
    feedOf((now) => [...published, ...updateAt(now, PLAIN, 'C@250 D@370 E@490 F@610', byId)]),
  );
  expect(calls).toMatch(/^Y\+-?[12]?0 Z\+-?[12]?0 \(A\) \(B\) C\+10 D\+10 E\+10 F\+10$/);
});

test('modifications of a DIFFERENTIAL feed hold until they are deleted', async () => {
  const sent = (time: number, entities: object[]) =>
    fileOf(`detours_${T0 + time}.pb`, encodeFeed(time, entities, { incrementality: 'DIFFERENTIAL' }));
  const callsIfDeletedAt = async (time: number) => {
    const published = [
      sent(-100, WORKS),
      sent(-50, [stopEntity('Z')]),
      sent(time, [{ id: 'works', isDeleted: true }]),
    ];
    const { calls } = await openLine(
      [...feedOf((now) => positionAt(now, PLAIN, WAY)), ...published],
      {},
      { shardBytes: 1 },
    );
    return withoutDelays(calls);
  };
  expect(await callsIfDeletedAt(700)).toBe(withoutDelays(DETOURED));
  expect(await callsIfDeletedAt(0)).toBe('A B C D E F');
});

describe('scheduled_time', () => {
  const own = (stopId: string, at: number, time: number) => ({
    stopId,
    stopSequence: at + 1,
    ...timed(time, { scheduledTime: T0 + time - 10 }),
  });
  const LATER = 'A@310 B@430 X@550 F@670';
  const NEW = { tripId: 'N1', routeId: 'R', scheduleRelationship: 'NEW' };

  test.each([
    ['NEW', NEW],
    ['REPLACEMENT', { ...PLAIN, scheduleRelationship: 'REPLACEMENT' }],
  ])('is the timetable of a %s trip, with times or with delays', async (_, trip) => {
    const delayed = (stopId: string, _: number, time: number) => ({
      stopId,
      arrival: { delay: 10, scheduledTime: T0 + time - 10 },
    });
    for (const describe of [own, delayed])
      expect((await openLine(feedOf((now) => updateAt(now, trip, LATER, describe)))).calls).toBe(
        'A+10 B+10 X+10 F+10',
      );
  });

  test('needs no schedule, and nor does a published stop’s name', async () => {
    const { csv } = await openFiles(
      feedOf((now) => [stopEntity('Y'), ...updateAt(now, NEW, 'A@310 Y@430 F@670', own)]),
    );
    expect(
      (await csv('stop_events.csv')).map(({ stop_name, delay }) => `${stop_name}+${roughly(delay)}`),
    ).toEqual(['+10', 'Temporary Y+10', '+10']);
  });

  test('counts as last given', async () => {
    const revised = (now: number) => (stopId: string, _: number, time: number) => ({
      stopId,
      ...timed(time, { scheduledTime: T0 + time - (now < 400 ? 10 : 70) }),
    });
    expect((await openLine(feedOf((now) => updateAt(now, NEW, LATER, revised(now))))).calls).toBe(
      'A+10 B+70 X+70 F+70',
    );
  });

  test('and detours survive any shard size, file order and saved workspace', async () => {
    const files = feedOf((now) => [
      ...(now > -60 && now < 600 ? WORKS : []),
      ...updateAt(now, MODIFIED, RUN),
      ...updateAt(now, NEW, LATER, own).map(({ tripUpdate }) => ({
        tripUpdate: { ...tripUpdate, vehicle: { id: 'W' } },
      })),
    ]);
    const whole = await openLine(files, {}, { shardBytes: Infinity });
    expect(whole.calls).toBe(`${DETOURED} A+10 B+10 X+10 F+10`);
    expect((await openLine(files.toReversed(), {}, { shardBytes: 1 })).events).toEqual(whole.events);
    const saved = async (part: typeof files, name: string) => {
      const { engine } = await openFiles([...line(), ...part]);
      return fileOf(name, new Uint8Array(await (await engine.download('workspace.tripbook')).arrayBuffer()));
    };
    const halves = [
      await saved(files.slice(0, 35), 'a.tripbook'),
      await saved(files.slice(20), 'b.tripbook'),
    ];
    expect(await (await openFiles(halves)).csv('stop_events.csv')).toEqual(whole.events);
  });
});
