import fc from 'fast-check';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { ByteWriter } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { readRuns } from './parquetLevels';

function written(values, width) {
  const writer = new ByteWriter();
  writeRleBitPackedHybrid(writer, values, width);
  return new Uint8Array(writer.getBuffer());
}

describe('runs of small integers', () => {
  it('reads what another writer packs, at every width', () => {
    const runs = fc.array(fc.tuple(fc.nat(2 ** 25 - 1), fc.integer({ min: 1, max: 40 })), { maxLength: 20 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 24 }), runs, (width, given) => {
        const values = given.flatMap(([value, count]) =>
          Array(count % 3 ? 1 : count).fill(value % 2 ** width),
        );
        const read = new Int32Array(values.length);
        readRuns(written(values, width), width, read);
        expect([...read]).toEqual(values);
      }),
      { seed: 1 },
    );
  });

  it('refuses a page that ends early', () => {
    const bytes = written([...Array(64).keys()], 6);
    expect(() => readRuns(bytes.subarray(0, -2), 6, new Int32Array(64))).toThrow('too few values');
    expect(() => readRuns(bytes, 6, new Int32Array(65))).toThrow('too few values');
  });
});
