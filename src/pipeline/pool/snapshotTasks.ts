/** The pool's part in inspecting a snapshot: all the work that grows with its size. */
import { transfer } from 'comlink';
import type { Blobs, Entry } from '../../archive/entry';
import { messageOf } from '../../base/errors';
import type { Message } from '../../realtime/messages';
import { decodeMessage, decodeOutline } from '../../realtime/messages/decode';
import { BYTES, tagOf, WireError, WireReader } from '../../realtime/wire';
import type { EntitySummary } from '../api/inspector';
import { loadSnapshot } from './load';

export interface SnapshotSource {
  blobs: Blobs;
  entry: Entry;
}

interface SplitSnapshot {
  bytes: Uint8Array;
  head: Message<'FeedMessage'>;
  /** Where each entity starts and ends. */
  ranges: [number, number][];
}

export interface IndexedSnapshot extends SplitSnapshot {
  entities: EntitySummary[];
}

const ENTITY = tagOf(2, BYTES);
const KINDS = ['trip_update', 'vehicle', 'alert', 'shape', 'stop', 'trip_modifications'] as const;
const LONGEST_HEADLINE = 160;

async function split(source: SnapshotSource): Promise<SplitSnapshot> {
  const bytes = await loadSnapshot(source);
  const reader = new WireReader(bytes);
  const head: SplitSnapshot['head'] = {};
  const ranges: SplitSnapshot['ranges'] = [];
  while (reader.at < bytes.length) {
    const start = reader.at;
    const tag = reader.tag();
    if (tag === ENTITY) {
      const end = reader.endOfField(bytes.length);
      ranges.push([reader.at, end]);
      reader.at = end;
    } else {
      reader.skip(tag, bytes.length);
      Object.assign(head, decodeMessage(bytes.subarray(start, reader.at), 'FeedMessage'));
    }
  }
  const snapshot = { bytes, head, ranges };
  nameHeaderExtension(snapshot);
  return snapshot;
}

/** The NYCT and Mercury headers share their number and first field. Only the entities tell them apart. */
function nameHeaderExtension(snapshot: SplitSnapshot): void {
  const { header } = snapshot.head;
  const { nyct_subway_version: version, ...rest } = header?.nyct_feed_header ?? {};
  if (!header || version === undefined || Object.keys(rest).length > 0 || snapshot.ranges.length === 0)
    return;
  if (!entityTree(snapshot, 0).alert?.mercury_alert) return;
  delete header.nyct_feed_header;
  header.mercury_feed_header = { mercury_version: version };
}

/** One damaged entity does not hide the rest. */
function decodeEntity(bytes: Uint8Array): Message<'FeedEntity'> & { undecodable?: string } {
  try {
    return decodeMessage(bytes, 'FeedEntity');
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    return { undecodable: messageOf(error) };
  }
}

export const entityTree = ({ bytes, ranges }: SplitSnapshot, index: number): Message<'FeedEntity'> =>
  decodeEntity(bytes.subarray(...ranges[index]));

function summarize(bytes: Uint8Array, index: number): EntitySummary {
  const entity = decodeOutline(bytes);
  const { trip_update: update, vehicle: position, alert } = entity;
  const trip = update?.trip ?? position?.trip;
  const vehicle = update?.vehicle ?? position?.vehicle;
  return {
    index,
    id: entity.id ?? '',
    kind: KINDS.find((kind) => entity[kind]) ?? 'entity',
    trip: update?.trip_properties?.trip_id || trip?.trip_id || (trip?.modified_trip?.affected_trip_id ?? ''),
    startDate: trip?.start_date ?? '',
    startTime: trip?.start_time ?? '',
    route: trip?.route_id ?? '',
    vehicle: vehicle?.id || trip?.nyct_trip_descriptor?.train_id || (vehicle?.label ?? ''),
    headline: alert?.header_text?.translation?.[0].text?.slice(0, LONGEST_HEADLINE) ?? '',
  };
}

function collectValues(value: unknown, values: Set<unknown>): Set<unknown> {
  if (typeof value !== 'object') return values.add(value);
  for (const part of Object.values(value!)) collectValues(part, values);
  return values;
}

/** JSON has no NaN, which feeds do send. */
const toJson = (value: object): string =>
  JSON.stringify(
    value,
    (_, part: unknown) => (typeof part === 'number' && !Number.isFinite(part) ? String(part) : part),
    2,
  );

export const SNAPSHOT_TASKS = {
  async indexSnapshot(source: SnapshotSource): Promise<IndexedSnapshot> {
    const snapshot = await split(source);
    const entities = snapshot.ranges.map((range, index) =>
      summarize(snapshot.bytes.subarray(...range), index),
    );
    return transfer({ ...snapshot, entities }, [snapshot.bytes.buffer]);
  },
  /** Each entity's values in lower case, each between line feeds. */
  async entityTexts(source: SnapshotSource): Promise<string[]> {
    const snapshot = await split(source);
    return snapshot.ranges.map((_, index) =>
      `\n${[...collectValues(entityTree(snapshot, index), new Set())].join('\n')}\n`.toLowerCase(),
    );
  },
  async snapshotJson(source: SnapshotSource): Promise<Blob> {
    const snapshot = await split(source);
    const opening = toJson({ ...snapshot.head, entity: [] }).replace(/]\n}$/, '');
    const entities = snapshot.ranges.map(
      (_, index) =>
        (index > 0 ? ',' : '') + `\n${toJson(entityTree(snapshot, index))}`.replaceAll('\n', '\n    '),
    );
    return new Blob([opening, ...entities, '\n  ]\n}\n'], { type: 'application/json' });
  },
};
