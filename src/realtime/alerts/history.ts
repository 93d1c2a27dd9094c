/** Joins what shards recorded into the versions of a stream's alerts, the same wherever shards were cut. */
import { ByteInterner } from '../../base/byteInterner';
import { compareText, firstIndexWhere, groupBy } from '../../base/collections';
import type { Header } from '../snapshot';
import type { Span } from '../timeline';
import { DELETED, type HeaderChange, isDifferential, type RecordedEntities, type Sighting } from './recorder';

export interface HeadedSpan extends Span {
  /** Stands for the version and incrementality of every snapshot in the span. */
  header: Header | null;
}

export interface RawVersion {
  /** The first entity ID that it bore. */
  id: string;
  bytes: Uint8Array;
  /** In order, and apart. */
  spans: HeadedSpan[];
}

interface Presence {
  id: string;
  body: number;
  spans: Span[];
}

/** In order of first appearance. `length` is the stream's number of snapshots. */
export function joinAlerts(
  shards: readonly { recorded: RecordedEntities; offset: number }[],
  length: number,
): RawVersion[] {
  const bodies = new ByteInterner();
  const sightings = shards.flatMap(({ recorded, offset }) => {
    const codes = recorded.bodies.map((bytes) => bodies.intern(bytes, 0, bytes.length));
    return recorded.sightings.map(({ id, body, first, last }) => ({
      id,
      body: codes[body] ?? DELETED,
      first: first + offset,
      last: last + offset,
    }));
  });
  const eras = erasOf(
    shards.flatMap(({ recorded, offset }) =>
      recorded.headers.map(({ first, header }) => ({ first: first + offset, header })),
    ),
    length,
  );
  const presences = [...groupBy(sightings, ({ id }) => id)].flatMap(([id, ofId]) =>
    Array.from(
      groupBy(prolonged(ofId, eras), ({ body }) => body),
      ([body, spans]) => ({ id, body, spans: united(spans) }),
    ),
  );
  const ordered = presences
    .filter(({ body }) => body !== DELETED)
    .sort((a, b) => a.spans[0].first - b.spans[0].first || compareText(a.id, b.id) || a.body - b.body);
  return withoutRenumbering(ordered).map(({ id, body, spans }) => ({
    id,
    bytes: bodies.bytes(body),
    spans: spans.flatMap((span) =>
      eras
        .filter((era) => meet(era, span))
        .map(({ first, last, header }) => ({
          first: Math.max(first, span.first),
          last: Math.min(last, span.last),
          header,
        })),
    ),
  }));
}

const meet = (a: Span, b: Span): boolean => a.first <= b.last && b.first <= a.last;

function erasOf(changes: readonly HeaderChange[], length: number): HeadedSpan[] {
  const kindOf = ({ header }: HeaderChange): string => `${header?.version} ${isDifferential(header)}`;
  const real = changes.filter((change, at) => at === 0 || kindOf(change) !== kindOf(changes[at - 1]));
  return real.map((change, at) => ({ ...change, last: (real[at + 1]?.first ?? length) - 1 }));
}

/** Through differential snapshots, an entity lasts until its ID is next mentioned. */
function prolonged(ofId: readonly Sighting[], eras: readonly HeadedSpan[]): Sighting[] {
  const full = eras.filter(({ header }) => !isDifferential(header));
  if (full.length === eras.length) return [...ofId];
  const mentions = united(ofId);
  const nextIn = (spans: readonly Span[], after: number): number => {
    const next = spans[firstIndexWhere(spans.length, (at) => spans[at].last > after)];
    return next ? Math.max(next.first, after + 1) : eras[eras.length - 1].last + 1;
  };
  return ofId.map((seen) => ({
    ...seen,
    last: Math.min(nextIn(mentions, seen.last), nextIn(full, seen.last)) - 1,
  }));
}

function united(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const { first, last } of spans.toSorted((a, b) => a.first - b.first)) {
    const open = result.at(-1);
    if (open && first <= open.last + 1) open.last = Math.max(open.last, last);
    else result.push({ first, last });
  }
  return result;
}

/** The same bytes under one number and then another are one alert, whose ID is only its place in the file. */
function withoutRenumbering(presences: readonly Presence[]): Presence[] {
  const numbered = groupBy(
    presences.filter(({ id }) => /^\d+$/.test(id)),
    ({ body }) => body,
  );
  const absorbed = new Set<Presence>();
  for (const alike of numbered.values()) {
    const kept: Presence[] = [];
    for (const presence of alike) {
      const earlier = kept.find(
        ({ spans }) => !spans.some((span) => presence.spans.some((own) => meet(own, span))),
      );
      if (earlier) {
        earlier.spans = united([...earlier.spans, ...presence.spans]);
        absorbed.add(presence);
      } else kept.push(presence);
    }
  }
  return presences.filter((presence) => !absorbed.has(presence));
}
