import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gtfsDate } from '../base/time';
import { csvFile, scheduleOf } from '../testing/schedules';
import { tripsPerDay } from './tripsPerDay';

const day = fc.integer({ min: 20_000, max: 20_060 });
const service = fc.record({
  weekdays: fc.array(fc.constantFrom(0, 1), { minLength: 7, maxLength: 7 }),
  ends: fc.tuple(day, day),
  exceptions: fc.array(fc.tuple(day, fc.constantFrom(1, 2)), { maxLength: 5 }),
});

test('each day counts the trips whose services run on it', () =>
  fc.assert(
    fc.asyncProperty(fc.array(service, { minLength: 1, maxLength: 4 }), day, async (services, first) => {
      const rows = (of: (one: (typeof services)[number], id: number) => string | string[]) =>
        services.flatMap(of).join(' ');
      const schedule = await scheduleOf({
        ...csvFile(
          'calendar',
          'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date',
        )(rows(({ weekdays, ends }, id) => `${id},${weekdays},${ends.map(gtfsDate)}`)),
        ...csvFile(
          'calendar_dates',
          'service_id,date,exception_type',
        )(rows(({ exceptions }, id) => exceptions.map(([date, kind]) => `${id},${gtfsDate(date)},${kind}`))),
        ...csvFile('trips', 'trip_id,service_id')(rows((_, id) => `T${id},${id}`)),
      });
      const expected = Array.from(
        { length: 40 },
        (_, at) => schedule.trips.filter((trip) => trip.service!.runsOn(first + at)).length,
      );
      expect(tripsPerDay(schedule, first, 40)).toEqual(expected);
    }),
    { seed: 1, numRuns: 50 },
  ));
