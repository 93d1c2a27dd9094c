/** A table's rows as small integers. */
import { MINUTE } from '../../../base/time';

/** A bucket of the largest feeds, unpacked, takes some tens of megabytes. */
export const BUCKET_SECONDS = 5 * MINUTE;

/** Where each value lies in a row. SECOND counts from the bucket's start, and other times from the row's own. */
export const [SECOND, SUBJECT, TIMESTAMP, STOP, SEQUENCE] = [0, 1, 2, 3, 4];
/** The rest of a position. HELD_FOR is how long the table says that it stood in the feed. */
export const [STATUS, LATITUDE, LONGITUDE, BEARING, SPEED, HELD_FOR] = [5, 6, 7, 8, 9, 10];
/** The rest of a stop's update. */
export const [RELATIONSHIP, ARRIVAL, DEPARTURE, ARRIVAL_DELAY, DEPARTURE_DELAY, DELAY, ENTITY] = [
  5, 6, 7, 8, 9, 10, 11,
];
export const ROW_WIDTH = 12;

/** Coordinates and speeds are as fine as trails keep them. */
export const [PER_DEGREE, PER_METRE] = [1e6, 10];

/** ENTITY is a hash of the entity's ID, of this many: a byte or two. */
export const ENTITY_HASHES = 1 << 13;

/** An absent value. It is the least integer that V8 keeps unboxed. */
export const NONE = -(2 ** 30);

/** Some of one bucket's rows, from one part of a table. */
export interface PackedRows {
  bucket: number;
  count: number;
  /** As wasm/rowCodec.ts packs them. */
  bytes: Uint8Array<ArrayBuffer>;
}
