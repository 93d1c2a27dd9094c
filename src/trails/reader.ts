/** Joins the packed trails of a stream's shards, and unpacks them one at a time. */
import { addTo, compareText } from '../base/collections';
import { VarintReader } from '../base/varint';
import {
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_ASSIGNED_STOP,
  HAS_DELAY,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
  HAS_TIME,
} from '../realtime/snapshot';
import { subjectWithKey } from '../realtime/subject';
import {
  COORDINATE_SCALE,
  type Forecast,
  type ListedStop,
  LONGEST_PAUSE_IN_SPAN,
  type PackedTrails,
  type PositionSpan,
  type Span,
  TRAIL_KINDS,
  type TrailHead,
  type UpdateSpan,
} from './trail';

/** A shard's trails, and the stream's index of its first snapshot. */
export interface PlacedTrails {
  packed: PackedTrails;
  offset: number;
  /** Seconds that have been added to the stream's times since the trails were recorded against them. */
  clockShift?: number;
}

/** One subject's trail through a whole stream. */
export interface Trail extends TrailHead, Span {
  /** Its subject's. */
  key: string;
  pieces: (PlacedTrails & Span & { start: number; end: number })[];
}

/** The pieces needed to read the spans between two snapshots in full. */
export function piecesAround(trail: Trail, first: number, last: number): Trail['pieces'] {
  return trail.pieces.filter((piece) => piece.last >= first - 1 && piece.first <= last + 1);
}

/** In an order that does not depend on where the shards were cut. */
export function joinTrails(shards: readonly PlacedTrails[]): Trail[] {
  const bySubject = new Map<string, Trail[]>();
  const all: Trail[] = [];
  for (const { packed, offset, clockShift = 0 } of shards) {
    for (const reader = new VarintReader(packed.bytes.subarray()); reader.at < packed.bytes.length;) {
      const kind = TRAIL_KINDS[reader.unsigned()];
      const key = packed.subjects[reader.unsigned()];
      const twins = reader.unsigned();
      const twin = reader.unsigned();
      const first = offset + Math.max(0, reader.unsigned() - packed.cutTimes.length);
      const last = offset + reader.unsigned() - packed.cutTimes.length;
      const length = reader.unsigned();
      const start = reader.at;
      reader.at += length;
      if (last < offset) continue;
      const piece = { packed, offset, clockShift, first, last, start, end: reader.at };
      const known = bySubject.get(key);
      const begun = known?.find(
        (other) => other.kind === kind && other.twins === twins && other.twin === twin,
      );
      if (begun) {
        begun.last = last;
        begun.pieces.push(piece);
        continue;
      }
      const subject = known?.[0].subject ?? subjectWithKey(key);
      all.push({ kind, subject, key, twins, twin, first, last, pieces: [piece] });
      addTo(bySubject, key, all[all.length - 1]);
    }
  }
  all.sort(
    (a, b) =>
      a.first - b.first || compareText(a.key, b.key) || compareText(a.kind, b.kind) || a.twin - b.twin,
  );
  // An array that has been pushed to keeps room for 17, and most trails have a piece or two.
  for (const trail of all) if (trail.pieces.length > 1) trail.pieces = trail.pieces.slice();
  return all;
}

/** Walks the spans of a trail's pieces, and mends the span that a shard's edge cut in two. */
function readSpans<Kind extends Span>(
  pieces: Trail['pieces'],
  times: readonly number[],
  begin: (
    packed: PackedTrails,
    timeOf: (index: number) => number,
  ) => (reader: VarintReader, first: number) => Kind,
  mend: (before: Kind, after: Kind) => Kind | null,
): Kind[] {
  const spans: Kind[] = [];
  for (const { packed, offset, clockShift = 0, start, end } of pieces) {
    const reader = new VarintReader(packed.bytes.subarray(start, end));
    const { cutTimes } = packed;
    const read = begin(packed, (index) =>
      index < offset ? cutTimes[cutTimes.length + index - offset] : times[index] - clockShift,
    );
    for (let last = offset - cutTimes.length; reader.at < end - start;) {
      const span = read(reader, last + reader.unsigned());
      last = span.last;
      if (last < offset) continue;
      if (span.first < offset) span.first = offset;
      const before = span.first === offset ? spans.at(-1) : undefined;
      const whole = before?.last === offset - 1 && mend(before, span);
      if (whole) spans[spans.length - 1] = whole;
      else spans.push(span);
    }
  }
  return spans;
}

/** `times` are those of the stream's snapshots. */
export function readUpdates(pieces: Trail['pieces'], times: readonly number[]): UpdateSpan[] {
  return readSpans<UpdateSpan>(
    pieces,
    times,
    (packed, timeOf) => {
      let stops: ListedStop[] = [];
      return (reader, first) => {
        const openingTime = timeOf(first) + readOptional(reader);
        stops = readList(reader, stops, packed.strings);
        const last = first + reader.unsigned();
        const saidAt = timeOf(last);
        const timestamp = saidAt + readOptional(reader);
        const delay = readOptional(reader);
        const forecasts = readForecasts(reader, stops, saidAt, packed);
        return {
          first,
          last,
          stops,
          openingTime,
          isDue: openingTime <= timeOf(first),
          forecasts,
          timestamp,
          delay,
        };
      };
    },
    (before, after) => {
      if (times[after.first] - times[before.last] > LONGEST_PAUSE_IN_SPAN) return null;
      if (before.isDue !== after.isDue || !isSameUpdate(before, after)) {
        // An edge kept every forecast. Keep those that an uncut recording would have.
        const tail = sharedTail(before.stops, after.stops);
        const keepsAll =
          tail === 0 || after.stops.length > before.stops.length || reliesOnDelays(before.stops);
        if (!keepsAll) before.forecasts.length = before.stops.length - tail + 1;
        return null;
      }
      return { ...after, first: before.first, openingTime: before.openingTime };
    },
  );
}

function readList(reader: VarintReader, previous: ListedStop[], strings: readonly string[]): ListedStop[] {
  const kept = reader.unsigned();
  const tail = kept === previous.length ? previous : previous.slice(previous.length - kept);
  const count = reader.unsigned();
  if (count === 0) return tail;
  const stops: ListedStop[] = [];
  for (let at = 0; at < count; at++) {
    const flags = reader.unsigned();
    const stopId = readString(reader, strings);
    const sequence = reader.unsigned() - 1;
    const assignedStopId = flags & HAS_ASSIGNED_STOP ? strings[reader.unsigned()] : '';
    stops.push({ stopId, assignedStopId, sequence, flags });
  }
  return stops.concat(tail);
}

function readForecasts(
  reader: VarintReader,
  stops: readonly ListedStop[],
  time: number,
  { tracks, countsRepeats }: PackedTrails,
): Forecast[] {
  const forecasts = new Array<Forecast>(reader.unsigned());
  for (let at = 0; at < forecasts.length;) {
    const { flags } = stops[at];
    const arrival = flags & HAS_ARRIVAL_TIME ? time + reader.signed() : NaN;
    const departure = flags & HAS_DEPARTURE_TIME ? time + reader.signed() : NaN;
    const arrivalDelay = flags & HAS_ARRIVAL_DELAY ? reader.signed() : NaN;
    const departureDelay = flags & HAS_DEPARTURE_DELAY ? reader.signed() : NaN;
    const code = countsRepeats ? reader.unsigned() : 2 * reader.unsigned();
    const track = code & 1 || code === 0 ? '' : tracks[(code >> 1) - 1];
    const forecast = { arrival, departure, arrivalDelay, departureDelay, track };
    for (let left = code & 1 ? code >> 1 : 0; left >= 0; left--) forecasts[at++] = forecast;
  }
  return forecasts;
}

/** How many stops at the end of two lists are the same. */
export function sharedTail(a: readonly ListedStop[], b: readonly ListedStop[]): number {
  let tail = 0;
  for (const most = Math.min(a.length, b.length); tail < most; tail++) {
    const one = a[a.length - 1 - tail];
    const other = b[b.length - 1 - tail];
    if (one === other) continue;
    if (one.stopId !== other.stopId || one.sequence !== other.sequence) break;
    if (one.flags !== other.flags || one.assignedStopId !== other.assignedStopId) break;
  }
  return tail;
}

/** Whether the first stop that says anything of its time gives a delay and no time. */
export function reliesOnDelays(stops: readonly ListedStop[]): boolean {
  for (const { flags } of stops) if (flags & (HAS_TIME | HAS_DELAY)) return (flags & HAS_TIME) === 0;
  return true;
}

function isSameUpdate(a: UpdateSpan, b: UpdateSpan): boolean {
  if (a.stops.length !== b.stops.length || sharedTail(a.stops, b.stops) < a.stops.length) return false;
  const sameDelays = (forecast: Forecast, at: number): boolean =>
    Object.is(forecast.arrivalDelay, b.forecasts[at].arrivalDelay) &&
    Object.is(forecast.departureDelay, b.forecasts[at].departureDelay);
  return !reliesOnDelays(a.stops) || (Object.is(a.delay, b.delay) && a.forecasts.every(sameDelays));
}

const POSITION_FIELDS = [
  'status',
  'stopId',
  'sequence',
  'timestamp',
  'latitude',
  'longitude',
  'bearing',
  'speed',
] as const;

export function readPositions(pieces: Trail['pieces'], times: readonly number[]): PositionSpan[] {
  return readSpans<PositionSpan>(
    pieces,
    times,
    ({ strings }, timeOf) => {
      let north = 0;
      let east = 0;
      return (reader, first) => {
        const status = reader.unsigned() - 1;
        const stopId = readString(reader, strings);
        const sequence = reader.unsigned() - 1;
        const timestamp = timeOf(first) + readOptional(reader);
        const northward = readOptional(reader);
        const eastward = readOptional(reader);
        const bearing = readOptional(reader);
        const speed = readOptional(reader) / 10;
        const latitude = Number.isNaN(northward) ? NaN : (north += northward) / COORDINATE_SCALE;
        const longitude = Number.isNaN(eastward) ? NaN : (east += eastward) / COORDINATE_SCALE;
        return {
          first,
          last: first + reader.unsigned(),
          status,
          stopId,
          sequence,
          timestamp,
          latitude,
          longitude,
          bearing,
          speed,
        };
      };
    },
    (before, after) =>
      POSITION_FIELDS.every((field) => Object.is(before[field], after[field]))
        ? { ...before, last: after.last }
        : null,
  );
}

export function readDeletions(pieces: Trail['pieces']): Span[] {
  return readSpans<Span>(
    pieces,
    [],
    () => (reader, first) => ({ first, last: first + reader.unsigned() }),
    () => null,
  );
}

/** For a trail of updates or positions. */
export function readSpansOf(trail: Trail, times: readonly number[]): (UpdateSpan | PositionSpan)[] {
  return (trail.kind === 'update' ? readUpdates : readPositions)(trail.pieces, times);
}

function readString(reader: VarintReader, strings: readonly string[]): string {
  const id = reader.unsigned();
  return id === 0 ? '' : strings[id - 1];
}

function readOptional(reader: VarintReader): number {
  const value = reader.signed();
  return value === 0 ? NaN : value < 0 ? value : value - 1;
}
