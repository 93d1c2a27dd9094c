/** Answers the snapshot inspector. Snapshots are read again from their files, and the last few are kept. */
import { messageOf } from '../../base/errors';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../realtime/snapshot';
import {
  type Counterpart,
  ENTITIES_PER_PAGE,
  type EntitySummary,
  type SnapshotAddress,
  type SnapshotQuery,
  type SnapshotWindow,
  type Target,
} from '../api/inspector';
import { streamNamed, type TimedStream } from '../results/results';
import { entityTree, type IndexedSnapshot, type SnapshotSource } from '../pool/snapshotTasks';
import type { Tasks } from '../pool/tasks';
import type { ArchivedSnapshot } from '../ingest/workspace';
import type { QueryContext } from './context';

const REMEMBERED_SNAPSHOTS = 4;
const OPPOSITES: Record<string, { kind: string; holds: number } | undefined> = {
  trip_update: { kind: 'vehicle', holds: HOLDS_POSITION },
  vehicle: { kind: 'trip_update', holds: HOLDS_TRIP_UPDATE },
};

function nearestIndex({ timeline }: TimedStream, time: number): number {
  const { times } = timeline;
  const after = Math.min(timeline.indexFrom(time), times.length - 1);
  return after > 0 && time - times[after - 1] <= times[after] - time ? after - 1 : after;
}

/** The entities that bear the target's name, the likeliest first. */
function named(entities: EntitySummary[], { type, ids, index }: Target): EntitySummary | undefined {
  const first = type.startsWith('trip') ? 'trip' : type === 'vehicle' || type === 'route' ? type : 'id';
  // Stop IDs are often small numbers, as entity IDs are.
  if (type === 'stop') return entities.find(({ kind, id }) => kind === 'stop' && ids.includes(id));
  const kind = type === 'trip' ? 'trip_update' : type;
  for (const part of [first, 'trip', 'vehicle', 'id'] as const) {
    const found = entities.filter((entity) => ids.includes(entity[part]) && entity[part] !== '');
    const ofKind = found.filter((entity) => entity.kind === kind);
    const best = ofKind.length > 0 ? ofKind : found;
    if (best.length > 0) return best.find((entity) => entity.index === index) ?? best[0];
  }
  // A trip without an ID is named by its route, direction and start.
  return entities.find(({ route, startTime }) =>
    ids.some((id) => startTime && id.startsWith(`${route}/`) && id.endsWith(`/${startTime}`)),
  );
}

function partners(entities: EntitySummary[], of: EntitySummary, kind: string): EntitySummary[] {
  const agree = (a: string, b: string): boolean => !a || !b || a === b;
  const others = entities.filter((other) => other.kind === kind);
  const onTrip = others.filter(
    (other) => of.trip && other.trip === of.trip && agree(other.startDate, of.startDate),
  );
  const onRun = onTrip.filter((other) => agree(other.startTime, of.startTime));
  if (onTrip.length > 0) return onRun.length > 0 ? onRun : onTrip;
  return others.filter((other) => of.vehicle && other.vehicle === of.vehicle);
}

function remembered<Value>(
  cache: Map<ArchivedSnapshot, Promise<Value>>,
  file: ArchivedSnapshot,
  make: () => Promise<Value>,
): Promise<Value> {
  const value = cache.get(file) ?? make();
  value.catch(() => cache.delete(file));
  cache.delete(file);
  cache.set(file, value);
  if (cache.size > REMEMBERED_SNAPSHOTS) cache.delete(cache.keys().next().value!);
  return value;
}

class Inspector {
  private readonly indexes = new Map<ArchivedSnapshot, Promise<IndexedSnapshot>>();
  private readonly texts = new Map<ArchivedSnapshot, Promise<string[]>>();

  constructor(private readonly context: QueryContext) {}

  async window(query: SnapshotQuery): Promise<SnapshotWindow> {
    const file = this.locate(query);
    const snapshot = await this.index(file);
    const search = query.search.trim().toLowerCase();
    const texts = search ? await this.textsOf(file) : null;
    const matches = texts
      ? snapshot.entities.filter(({ index }) => texts[index].includes(search))
      : snapshot.entities;
    const wanted = query.target.ids.length > 0 || query.target.index !== null;
    const summary = wanted ? await this.find(file, query.target) : matches.at(0);
    const pageOf = (at: number): number => Math.floor(Math.max(at, 0) / ENTITIES_PER_PAGE);
    const page = Math.min(query.page ?? pageOf(matches.indexOf(summary!)), pageOf(matches.length - 1));
    return {
      time: file.time,
      file: file.path,
      bytes: file.size,
      head: snapshot.head,
      entityCount: snapshot.entities.length,
      matches: matches.length,
      page,
      entities: matches.slice(page * ENTITIES_PER_PAGE, (page + 1) * ENTITIES_PER_PAGE),
      selected: summary ? { summary, tree: entityTree(snapshot, summary.index) } : null,
      lastSeen: wanted && !summary ? await this.lastSeen(query) : null,
    };
  }

  async counterparts(address: SnapshotAddress, entity: EntitySummary): Promise<Counterpart[]> {
    const opposite = OPPOSITES[entity.kind];
    if (!opposite) return [];
    const own = streamNamed(this.context.results, address.stream);
    const mayShare = ({ routes }: TimedStream): boolean =>
      routes.length === 0 || own.routes.length === 0 || routes.some((route) => own.routes.includes(route));
    const candidates =
      own.holds & opposite.holds
        ? [own]
        : this.context.results.streams.filter((other) => other.holds & opposite.holds && mayShare(other));
    const found: Counterpart[] = [];
    for (const { name: stream, timeline } of candidates) {
      const file = this.locate(stream === own.name ? address : { stream, time: address.time });
      if (Math.abs(file.time - address.time) > timeline.patience) continue;
      for (const other of partners((await this.index(file)).entities, entity, opposite.kind))
        found.push({ stream, time: file.time, entity: other });
    }
    return found;
  }

  json(address: SnapshotAddress): Promise<Blob> {
    return this.read(this.locate(address), (tasks, source) => tasks.snapshotJson(source));
  }

  private locate({ stream: name, time, file }: SnapshotAddress): ArchivedSnapshot {
    const stream = streamNamed(this.context.results, name);
    const nearest = stream.snapshots[nearestIndex(stream, time)];
    return (
      stream.duplicates.find((duplicate) => duplicate.of === nearest && duplicate.file.path === file)?.file ??
      nearest
    );
  }

  private async find(file: ArchivedSnapshot, target: Target): Promise<EntitySummary | undefined> {
    const { entities } = await this.index(file);
    if (target.ids.length === 0) return entities[target.index!];
    const entity = named(entities, target);
    if (entity || target.type.startsWith('trip') || target.type === 'vehicle') return entity;
    const values = target.ids.map((id) => `\n${id.toLowerCase()}\n`);
    return entities[
      (await this.textsOf(file)).findIndex((text) => values.some((value) => text.includes(value)))
    ];
  }

  private async lastSeen({ stream: name, time, target }: SnapshotQuery): Promise<number | null> {
    const stream = streamNamed(this.context.results, name);
    const before = stream.snapshots[nearestIndex(stream, time) - 1];
    // That the snapshot before cannot be read is no reason to hide this one.
    const entities = before
      ? await this.index(before).then(
          (found) => found.entities,
          () => [],
        )
      : [];
    return named(entities, target) ? before.time : null;
  }

  private index(file: ArchivedSnapshot): Promise<IndexedSnapshot> {
    return remembered(this.indexes, file, () =>
      this.read(file, (tasks, source) => tasks.indexSnapshot(source)),
    );
  }

  private textsOf(file: ArchivedSnapshot): Promise<string[]> {
    return remembered(this.texts, file, () => this.read(file, (tasks, source) => tasks.entityTexts(source)));
  }

  private async read<Value>(
    { entry, path, table }: ArchivedSnapshot,
    task: (tasks: Tasks, source: SnapshotSource) => Promise<Value>,
  ): Promise<Value> {
    if (table !== undefined)
      throw new Error(
        `${path} is a table, which does not keep the feed’s messages. Its rows are in the other views.`,
      );
    try {
      if (!entry) throw new Error('a saved workspace does not hold its snapshots');
      const blobs = await this.context.store.holding([entry]);
      return await this.context.pool.run((tasks) => task(tasks, { blobs, entry }));
    } catch (error) {
      const cause = messageOf(error).replace(/\.$/, '');
      throw new Error(
        `${path} is no longer available (${cause}). If it was moved or changed, close all and open it again.`,
        { cause: error },
      );
    }
  }
}

const inspectors = new WeakMap<QueryContext, Inspector>();

function inspectorOf(context: QueryContext): Inspector {
  if (!inspectors.has(context)) inspectors.set(context, new Inspector(context));
  return inspectors.get(context)!;
}

export const snapshotTimes = ({ results }: QueryContext, stream: string): Uint32Array =>
  Uint32Array.from(streamNamed(results, stream).timeline.times);

/** Rejects, saying why, if the snapshot's file can no longer be read. */
export const inspect = (context: QueryContext, query: SnapshotQuery): Promise<SnapshotWindow> =>
  inspectorOf(context).window(query);

export const counterparts = (
  context: QueryContext,
  address: SnapshotAddress,
  entity: EntitySummary,
): Promise<Counterpart[]> => inspectorOf(context).counterparts(address, entity);

export const snapshotJson = (context: QueryContext, address: SnapshotAddress): Promise<Blob> =>
  inspectorOf(context).json(address);
