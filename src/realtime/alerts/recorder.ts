/** Keeps each distinct alert of a shard, or entity of another rare kind, once, undecoded, with the snapshots that held it. */
import { ByteInterner } from '../../base/byteInterner';
import { getOrAdd } from '../../base/collections';
import { type Entity, type Header, HOLDS_ALERT, type Snapshot } from '../snapshot';
import { BYTES, WireReader } from '../wire';

export const DELETED = -1;

/** One entity, the same in the snapshots `first` to `last` of its shard. */
export interface Sighting {
  id: string;
  /** An index in `bodies`, or `DELETED`. */
  body: number;
  first: number;
  last: number;
}

/** The version and incrementality in force from the snapshot `first` on. */
export interface HeaderChange {
  first: number;
  header: Header | null;
}

export interface RecordedEntities {
  /** Each is a FeedEntity with nothing but its content. The ID is kept apart, as some feeds renumber theirs. */
  bodies: Uint8Array[];
  sightings: Sighting[];
  headers: HeaderChange[];
}

export const isDifferential = (header: Header | null): boolean => header?.incrementality === 1;

export class EntityRecorder {
  private readonly bodies = new ByteInterner();
  private readonly ids = new ByteInterner();
  private readonly sightings: Sighting[] = [];
  private readonly headers: HeaderChange[] = [];
  /** The latest sighting, by ID and then body. */
  private readonly latest = new Map<number, Map<number, Sighting>>();
  private count = 0;

  /** `holds` is the entities' bit, and `fields` are the numbers of their content in a FeedEntity. */
  constructor(
    private readonly holds: number,
    private readonly fields: readonly number[],
  ) {}

  add({ bytes, header, entities }: Snapshot): void {
    const at = this.count++;
    const before = this.headers.at(-1)?.header;
    if (at === 0 || before?.version !== header?.version || before?.incrementality !== header?.incrementality)
      this.headers.push({ first: at, header });
    if (!isDifferential(header) && !entities.some(({ holds }) => holds & this.holds)) return;
    const reader = new WireReader(bytes);
    let body = DELETED;
    for (const entity of entities) {
      // A deletion need not say what it deletes, and the alert may be in an earlier shard.
      if (entity.deleted ? !isDifferential(header) : !(entity.holds & this.holds)) continue;
      body = entity.deleted ? DELETED : this.readBody(reader, entity, body);
      const id = this.ids.intern(bytes, entity.idStart, entity.idEnd);
      const ofId = getOrAdd(this.latest, id, () => new Map());
      const known = ofId.get(body);
      if (known && known.last >= at - 1) {
        known.last = at;
      } else {
        const sighting = { id: this.ids.text(id), body, first: at, last: at };
        ofId.set(body, sighting);
        this.sightings.push(sighting);
      }
    }
  }

  finish(): RecordedEntities {
    const { bodies, sightings, headers } = this;
    return {
      bodies: Array.from({ length: bodies.size }, (_, id) => bodies.bytes(id).slice()),
      sightings,
      headers,
    };
  }

  private readBody(reader: WireReader, entity: Entity, previous: number): number {
    let [start, end] = [0, 0];
    for (reader.at = entity.start; reader.at < entity.end;) {
      const fieldStart = reader.at;
      const tag = reader.tag();
      reader.skip(tag, entity.end);
      if ((tag & 7) === BYTES && this.fields.includes(tag >> 3))
        [start, end] = [start || fieldStart, reader.at];
    }
    return this.bodies.internAfter(previous, reader.bytes, reader.view, start, end);
  }
}

export class AlertRecorder extends EntityRecorder {
  constructor() {
    super(HOLDS_ALERT, [5]);
  }
}
