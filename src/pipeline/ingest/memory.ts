/**
 * Stops reading before the tab runs out of memory. Browsers give a worker no measure of its memory, so this
 * reckons roughly what each thing that is open will cost once results are built.
 */
import { sumOf } from '../../base/collections';
import { bytesInMemory } from '../../base/shelf';
import type { TableData } from '../../schedule/data';
import { MEMORY_LIMIT } from '../../validation/inputRules';
import type { Shard } from '../pool/scan';
import type { Workspace } from './workspace';

/** In bytes, fitted to the peaks that docs/performance.md gives. A shard's subject stands for its share of trips and stop events. */
const SUBJECT = 1050;
/** Working trips out takes this much for each byte of trail, until every worker has its hands full. */
const WORKING = { perTrailByte: 5, most: 350e6 };
const SNAPSHOT = 500;
const TABLE_BYTE = 2.5;

const weightOfShard = ({ trails }: Shard): number =>
  bytesInMemory(trails.bytes) + SUBJECT * trails.subjects.length;
const weightOfTable = ({ columns }: TableData): number =>
  TABLE_BYTE * sumOf(columns, ({ codes, pool }) => codes.byteLength + pool.length);

export class MemoryGuard {
  /** Workspaces mostly grow while files are read, so shards are weighed once. */
  private weighed = 0;
  private shardBytes = 0;
  private trailBytes = 0;
  private isFull = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly limit: number,
  ) {}

  /** For after shards have been taken out. */
  recount(): void {
    this.weighed = this.shardBytes = this.trailBytes = 0;
  }

  /** The peak that what is open will lead to. */
  private get expected(): number {
    const { shards, snapshots, schedules, logbooks } = this.workspace;
    for (const shard of shards.slice(this.weighed)) {
      this.shardBytes += weightOfShard(shard);
      this.trailBytes += shard.trails.bytes.length;
    }
    this.weighed = shards.length;
    const tables = sumOf([...schedules.flatMap((schedule) => schedule.tables), ...logbooks], weightOfTable);
    const working = Math.min(WORKING.perTrailByte * this.trailBytes, WORKING.most);
    return this.shardBytes + SNAPSHOT * snapshots.length + tables + working;
  }

  /** Whether there is room to read on from a file. The first refusal is noted, and is final. */
  admits(path: string): boolean {
    if (this.isFull) return false;
    this.isFull = this.expected > this.limit;
    const details = `Reading stopped here, as what is open nears the limit of ${Math.round(this.limit / 1e6)} MB. This file and those after it are left out.`;
    if (this.isFull) this.workspace.faults.push({ path, code: MEMORY_LIMIT.code, details });
    return !this.isFull;
  }
}
