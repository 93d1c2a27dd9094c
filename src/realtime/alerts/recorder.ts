/** Keeps each distinct alert of a shard once, undecoded, with the snapshots that held it. */
import { ByteInterner } from '../../base/byteInterner';
import { getOrAdd } from '../../base/collections';
import { type Entity, type Header, HOLDS_ALERT, type Snapshot } from '../snapshot';
import { BYTES, tagOf, WireReader } from '../wire';

const ALERT_TAG = tagOf(5, BYTES);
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

export interface RecordedAlerts {
  /** Each is a FeedEntity with nothing but its alert. The ID is kept apart, as some feeds renumber theirs. */
  bodies: Uint8Array[];
  sightings: Sighting[];
  headers: HeaderChange[];
}

export const isDifferential = (header: Header | null): boolean => header?.incrementality === 1;

const holdsAlert = (entity: Entity): boolean => (entity.holds & HOLDS_ALERT) !== 0;

export class AlertRecorder {
  private readonly bodies = new ByteInterner();
  private readonly ids = new ByteInterner();
  private readonly sightings: Sighting[] = [];
  private readonly headers: HeaderChange[] = [];
  /** The latest sighting, by ID and then body. */
  private readonly latest = new Map<number, Map<number, Sighting>>();
  private count = 0;

  add({ bytes, header, entities }: Snapshot): void {
    const at = this.count++;
    const before = this.headers.at(-1)?.header;
    if (at === 0 || before?.version !== header?.version || before?.incrementality !== header?.incrementality)
      this.headers.push({ first: at, header });
    if (!isDifferential(header) && !entities.some(holdsAlert)) return;
    const reader = new WireReader(bytes);
    let body = DELETED;
    for (const entity of entities) {
      // A deletion need not say what it deletes, and the alert may be in an earlier shard.
      if (entity.deleted ? !isDifferential(header) : !(entity.holds & HOLDS_ALERT)) continue;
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

  finish(): RecordedAlerts {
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
      if (tag === ALERT_TAG) [start, end] = [fieldStart, reader.at];
    }
    return this.bodies.internAfter(previous, reader.bytes, reader.view, start, end);
  }
}
