/** Memory for working values that is used again and again, as fresh memory takes several times as long to fill. */
import { countUp, type TypedArray } from './collections';

interface Kind<Values> {
  new (buffer: ArrayBuffer, offset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

/** It is held weakly, so it costs nothing once the work is over. */
export class Room<Values extends TypedArray> {
  private held: WeakRef<ArrayBuffer> | undefined;

  /** `prepare` is given any memory that is new. */
  constructor(
    private readonly Kind: Kind<Values>,
    private readonly prepare?: (values: Values) => void,
  ) {}

  /** What it gives holds earlier values, and lasts until it is next asked. */
  take(length: number): Values {
    const { Kind } = this;
    const bytes = length * Kind.BYTES_PER_ELEMENT;
    const old = this.held?.deref();
    if (old && old.byteLength >= bytes) return new Kind(old, 0, length);
    const buffer = new ArrayBuffer(bytes);
    const values = new Kind(buffer, 0, length);
    this.held = new WeakRef(buffer);
    this.prepare?.(values);
    return values;
  }
}

const counting = new Room(Int32Array, countUp);

/** As `indices`, but shared, so it must not be changed. */
export const sharedIndices = (count: number): Int32Array => counting.take(count);
