import { expect, test } from 'vitest';
import { encodeFeed, FeedMessage, standing, update } from '../../testing/feeds';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';
import { decodeMessage, decodeOutline } from './decode';
import { WireError } from '../wire';

/** Either decoder's output, with names in one style, without extensions, and fractions as floats. */
function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value === 'number') return Number.isInteger(value) ? value : Math.fround(value);
  if (typeof value !== 'object') return value;
  const fields = Object.entries(value!).filter(([key]) => !/^(\d|nyct|mercury)/.test(key));
  return Object.fromEntries(
    fields.map(([key, part]) => [key.replaceAll('_', '').toLowerCase(), comparable(part)]),
  );
}

function expectAgreement(bytes: Uint8Array) {
  const theirs = FeedMessage.toObject(FeedMessage.decode(bytes), { enums: String, longs: Number });
  expect(comparable(decodeMessage(bytes, 'FeedMessage'))).toEqual(comparable(theirs));
}

test('agrees with the official bindings', () => {
  const text = { translation: [{ text: 'Détour', language: 'fr' }] };
  expectAgreement(
    encodeFeed(0, [
      update('t', 'A@30 B@90!', 'bus', { scheduleRelationship: 'CANCELED', directionId: 0 }),
      standing('t', 'A', 5),
      { tripUpdate: { trip: {}, delay: -7, stopTimeUpdate: [{ arrival: { time: -62135596800 } }] } },
      {
        vehicle: { position: { latitude: 40.7, longitude: -73.9, odometer: 12.5 }, occupancyStatus: 'FULL' },
      },
      {
        alert: {
          activePeriod: [{ start: 1 }],
          impactPeriod: [{ end: 2 }],
          informedEntity: [{ routeType: 3 }],
          effect: 'DETOUR',
          headerText: text,
        },
      },
    ]),
  );
});

test.skipIf(!hasSharedData)('agrees with them on real feeds', async () => {
  for (const { blob } of sharedFiles('agencies/nyc-subway-2016'))
    expectAgreement(new Uint8Array(await blob.arrayBuffer()));
});

test('reads an extension, and keeps another use of its number', () => {
  const extended = (...body: number[]) =>
    decodeMessage(Uint8Array.of(0xca, 0x3e, body.length, ...body), 'TripDescriptor');
  expect(extended(0x0a, 1, 65, 0x18, 3)).toEqual({
    nyct_trip_descriptor: { train_id: 'A', direction: 'SOUTH' },
  });
  expect(extended(0x08, 5)).toEqual({ 1001: { 1: 5 } });
  expect(extended(104, 105, 33)).toEqual({ 1001: 'hi!' });
});

test('keeps unknown enum values and fields, and rejects a cut message', () => {
  expect(decodeMessage(Uint8Array.of(0x20, 99, 0x78, 1, 0x78, 2), 'TripDescriptor')).toEqual({
    schedule_relationship: 99,
    15: [1, 2],
  });
  expect(() => decodeMessage(Uint8Array.of(0x0a, 5, 65), 'TripDescriptor')).toThrow(WireError);
});

test('an outline has no stop times, and keeps what precedes damage', () => {
  const stopTime = [0x12, 3, 0x22, 1, 65];
  const entity = [0x0a, 1, 55, 0x1a, 10, ...stopTime, 0x0a, 3, 0x0a, 1, 66];
  const outline = { id: '7', trip_update: { trip: { trip_id: 'B' } } };
  expect(decodeOutline(Uint8Array.from(entity))).toEqual(outline);
  expect(decodeOutline(Uint8Array.from([...entity, 0x2a, 9]))).toMatchObject(outline);
});
