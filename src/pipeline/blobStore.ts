/** Numbers the blobs that entries live in, and unpacks inner archives when they are needed. */
import type { Blobs, Entry } from '../archive/entry';
import type { Pool } from './pool';

/** Unpacked archives beyond this many bytes are let go, oldest first, and unpacked again on demand. */
const UNPACKED_BUDGET = 512 << 20;

export class BlobStore {
  /** A blob, or the entry that unpacks to it. */
  private readonly origins: (Blob | Entry)[] = [];
  private readonly unpacked = new Map<number, Promise<Blob>>();

  constructor(private readonly pool: Pool) {}

  add(origin: Blob | Entry): number {
    return this.origins.push(origin) - 1;
  }

  async get(number: number): Promise<Blob> {
    const origin = this.origins[number];
    if (origin instanceof Blob) return origin;
    if (!origin.member) return this.get(origin.blob);
    const blob = this.unpacked.get(number) ?? this.unpack(origin);
    this.unpacked.delete(number);
    this.evictFor(origin.size);
    this.unpacked.set(number, blob);
    try {
      return await blob;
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

  private async unpack(entry: Entry): Promise<Blob> {
    const blobs = await this.holding([entry]);
    return this.pool.run((tasks) => tasks.unpack({ blobs, entry }));
  }

  private evictFor(size: number): void {
    let total = size;
    for (const number of [...this.unpacked.keys()].reverse()) {
      total += this.origins[number].size;
      if (total > UNPACKED_BUDGET) this.unpacked.delete(number);
    }
  }
}
