/** Drives wasm/headways.ts, which has the layout of what is written here. */
import { compile, growTo } from '../base/wasm';
import type { Timeline } from '../realtime/timeline';
import { BASE64 } from './headwaysModule';

interface Exports {
  memory: WebAssembly.Memory;
  firstFreeByte(): number;
  placeStops(at: number, count: number): number;
  workBytesPerCall(): number;
  measure(trips: number, calls: number, codes: number, work: number, hasDirection: boolean): void;
}

/** Each call has three codes, of two bytes each: fresh memory costs as much as the work. */
export const [OBSERVED, SCHEDULED, TYPICAL, CODES] = [0, 1, 2, 3];
export const NO_WATCH = 0;
const [TRIP_WORDS, CALL_WORDS] = [2, 3];

/** Calls in columns. Stops are numbers below the gauge's count, and a time of 0 is none. */
export interface CallColumns {
  stop: Int32Array;
  departure: Uint32Array;
  scheduled: Uint32Array;
}

let compiled: WebAssembly.Module | undefined;

const aligned = (address: number): number => Math.ceil(address / 8) * 8;

function watchWords({ times, outages }: Timeline): number[] {
  const downs = outages.flatMap((outage) => [times[outage], times[outage + 1]]);
  return [0, -Infinity, -Infinity, times[0], ...downs, Infinity, Infinity, Infinity];
}

/** Measures one set of trips after another. Its memory never shrinks, so a gauge is not kept. */
export class HeadwayGauge {
  private readonly wasm: Exports;
  private readonly watches = new Map<string, number>();
  private readonly firstFree: number;
  private trips = new Uint32Array();
  private calls = new Uint32Array();
  private codes = new Uint16Array();
  private tripsAdded = 0;
  private callsAdded = 0;

  constructor(stopCount: number, streams: readonly { name: string; timeline: Timeline }[]) {
    this.wasm = new WebAssembly.Instance((compiled ??= compile(BASE64))).exports as unknown as Exports;
    const { memory } = this.wasm;
    let free = aligned(this.wasm.placeStops(this.wasm.firstFreeByte(), stopCount));
    for (const { name, timeline } of streams) {
      const watch = Float64Array.from(watchWords(timeline));
      growTo(memory, free + watch.byteLength);
      new Float64Array(memory.buffer, free).set(watch);
      this.watches.set(name, free);
      free += watch.byteLength;
    }
    this.firstFree = free;
  }

  /** What tells when a stream was up. A trip from a logbook file has no stream to ask. */
  watchOf(stream: string): number {
    return this.watches.get(stream) ?? NO_WATCH;
  }

  /** Makes room for exactly so many trips and calls. */
  begin(trips: number, calls: number): void {
    const { wasm } = this;
    const callsAt = this.firstFree + 4 * TRIP_WORDS * trips;
    growTo(
      wasm.memory,
      aligned(callsAt + (4 * CALL_WORDS + 2 * CODES) * calls) + wasm.workBytesPerCall() * calls,
    );
    this.trips = new Uint32Array(wasm.memory.buffer, this.firstFree, TRIP_WORDS * trips);
    this.calls = new Uint32Array(wasm.memory.buffer, callsAt, CALL_WORDS * calls);
    this.tripsAdded = this.callsAdded = 0;
  }

  /** A trip, in order of their start. It gives the place of its first call among all that were added. */
  add(watch: number, { stop, departure, scheduled }: CallColumns, first: number, count: number): number {
    const { trips, calls, callsAdded } = this;
    trips[TRIP_WORDS * this.tripsAdded] = count;
    trips[TRIP_WORDS * this.tripsAdded++ + 1] = watch;
    for (let row = first, to = CALL_WORDS * callsAdded; row < first + count; row++, to += CALL_WORDS) {
      calls[to] = stop[row];
      calls[to + 1] = departure[row];
      calls[to + 2] = scheduled[row];
    }
    this.callsAdded += count;
    return callsAdded;
  }

  measure(hasDirection: boolean): void {
    const { wasm, trips, calls } = this;
    const codes = new Uint16Array(calls.buffer, calls.byteOffset + calls.byteLength, CODES * this.callsAdded);
    const work = aligned(codes.byteOffset + codes.byteLength);
    wasm.measure(trips.byteOffset, calls.byteOffset, codes.byteOffset, work, hasDirection);
    this.codes = codes;
  }

  /** Copies the codes of measured calls, from the place `first` on, to the rows from `row` on. */
  read(first: number, count: number, into: Uint16Array, row: number): void {
    const { codes } = this;
    for (let at = 0; at < CODES * count; at++) into[CODES * row + at] = codes[CODES * first + at];
  }
}
