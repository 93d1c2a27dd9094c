import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage } from '../messages/decode';
import { WireError } from '../wire';
import { toProtobuf } from './convert';

const read = (text, form) => decodeMessage(toProtobuf(text, form)!, 'FeedMessage');

const TEXT = String.raw`# A comment
header: < gtfs_realtime_version: '2' ".0"; timestamp: 0x10, >
entity [{ id: "caf\303\251 \x41\u00e9\ud83d\ude8c\n\"#" is_deleted: f }, {
  trip_update {
    trip { [transit_realtime.nyct_trip_descriptor] { direction: SOUTH } later { a: [1, 2] } }
    delay: - 5
  }
  vehicle { position { latitude: 1.5f longitude: -1e1 speed: inf } }
}]`;

test('reads the whole of the text format', () => {
  expect(read(TEXT, 'textFormat')).toEqual({
    header: { gtfs_realtime_version: '2.0', timestamp: 16 },
    entity: [
      { id: 'café Aé🚌\n"#', is_deleted: false },
      {
        trip_update: { trip: { nyct_trip_descriptor: { direction: 'SOUTH' } }, delay: -5 },
        vehicle: { position: { latitude: 1.5, longitude: -10, speed: Infinity } },
      },
    ],
  });
});

test('reads the dialects of JSON', () => {
  const Entities = [
    {
      Id: 7,
      Alert: null,
      TripUpdate: { StopTimeUpdates: { arrival: { time: '12' }, schedule_relationship: 1 } },
    },
    {
      alert: {
        effect_detail: 'SNOW',
        header_text: [{ translation: { text: 'a' } }, { translation: { text: 'b' } }],
      },
    },
  ];
  expect(read(JSON.stringify({ response: { Header: { Timestamp: 9.7 }, Entities } }), 'json')).toEqual({
    header: { timestamp: 9 },
    entity: [
      {
        id: '7',
        trip_update: { stop_time_update: [{ arrival: { time: 12 }, schedule_relationship: 'SKIPPED' }] },
      },
      {
        alert: {
          effect_detail: { translation: [{ text: 'SNOW' }] },
          header_text: { translation: [{ text: 'a' }, { text: 'b' }] },
        },
      },
    ],
  });
});

test('names the place of a bad value, and bounds depth', () => {
  expect(() => read('{"entity": [{}, {"vehicle": {"timestamp": "noon"}}]}', 'json')).toThrow(
    'entity[1].vehicle.timestamp is "noon", not a number',
  );
  expect(() => read('entity {'.repeat(1e5), 'textFormat')).toThrow('limit of 32');
  expect(toProtobuf('['.repeat(1e5) + ']'.repeat(1e5), 'json')).toBeNull();
});

test('mutated text format gives sound protobuf or a WireError', () => {
  const edit = fc.tuple(
    fc.nat(TEXT.length),
    fc.nat(6),
    fc.constantFrom('', '\0', 'é', '\\U', '1e99', ...'{}<>[]:,"\'\\#-\n'),
  );
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const text = edits.reduce(
        (before, [at, cut, put]) => before.slice(0, at) + put + before.slice(at + cut),
        TEXT,
      );
      let bytes;
      try {
        bytes = toProtobuf(text, 'textFormat');
      } catch (error) {
        return void expect(error).toBeInstanceOf(WireError);
      }
      expect(bytes.length).toBeLessThan(text.length);
      decodeMessage(bytes, 'FeedMessage');
    }),
    { seed: 7, numRuns: 3000 },
  );
});
