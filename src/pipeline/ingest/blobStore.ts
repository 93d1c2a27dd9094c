/** Numbers the blobs that entries live in, and unpacks archives when they are needed. */
import { proxy } from 'comlink';
import type { Blobs, Entry } from '../../archive/entry';
import type { Spooled } from '../../archive/spool';
import type { Pool } from '../pool/pool';

/** Unpacked archives beyond this many bytes are let go, oldest first, and unpacked again on demand. */
const UNPACKED_BUDGET = 512 << 20;
/** Smaller ones are unpacked too soon for progress to matter. */
const SMALLEST_REPORTED = 4 << 20;

type OnRead = (bytes: number) => void;

export class BlobStore {
  /** A blob, or the entry that unpacks to it. */
  private readonly origins: (Blob | Entry)[] = [];
  private readonly unpacked = new Map<number, Promise<Spooled>>();
  /** The room that each takes: none where it is a slice of another. */
  private readonly sizes = new Map<number, number>();

  constructor(private readonly pool: Pool) {}

  add(origin: Blob | Entry): number {
    return this.origins.push(origin) - 1;
  }

  async get(number: number): Promise<Blob> {
    return (await this.open(number)).blob;
  }

  /** An entry as a blob of its own. Only one in a zip is unpacked. */
  async contentOf(entry: Entry): Promise<Blob> {
    const { member, blob, start = 0, size } = entry;
    return member ? this.get(this.add(entry)) : (await this.get(blob)).slice(start, start + size);
  }

  /** `onRead` is told of the stored bytes that have been unpacked. */
  async open(number: number, onRead?: OnRead): Promise<Spooled> {
    const origin = this.origins[number];
    if (origin instanceof Blob) return { blob: origin };
    const known = this.unpacked.get(number);
    const spooled = known ?? this.unpack(origin, onRead);
    this.unpacked.delete(number);
    this.unpacked.set(number, spooled);
    if (known) return known;
    this.makeRoom(number, origin.size);
    try {
      const { blob } = await spooled;
      this.makeRoom(number, !origin.member && blob.size === origin.size ? 0 : blob.size);
      return spooled;
    } catch (error) {
      this.unpacked.delete(number);
      throw error;
    }
  }

  /** The blobs that these entries live in. */
  async holding(entries: readonly Entry[]): Promise<Blobs> {
    const blobs: Record<number, Blob> = {};
    for (const { blob } of entries) blobs[blob] ??= await this.get(blob);
    return blobs;
  }

  private async unpack(entry: Entry, onRead?: OnRead): Promise<Spooled> {
    const blobs = await this.holding([entry]);
    const listener = onRead && entry.size >= SMALLEST_REPORTED ? proxy(onRead) : undefined;
    return this.pool.run((tasks) => tasks.unpack({ blobs, entry }, listener));
  }

  /** The archives around this one stay, or each of its neighbours would unpack them again. */
  private makeRoom(number: number, size: number): void {
    this.sizes.set(number, size);
    const kept = new Set([number]);
    for (let origin = this.origins[number]; !(origin instanceof Blob); origin = this.origins[origin.blob])
      kept.add(origin.blob);
    let total = size;
    for (const other of [...this.unpacked.keys()].reverse()) {
      if (kept.has(other)) continue;
      total += this.sizes.get(other)!;
      if (total > UNPACKED_BUDGET) this.unpacked.delete(other);
    }
  }
}
