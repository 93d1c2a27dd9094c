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

/** In bytes. A byte of trail stands for itself and its share of the stop events. */
const TRAIL_BYTE = 0.1;
const SUBJECT = 1100;
const SNAPSHOT = 500;
const TABLE_BYTE = 2.5;

const weightOfShard = ({ trails }: Shard): number =>
  bytesInMemory(trails.bytes) + TRAIL_BYTE * trails.bytes.length + SUBJECT * trails.subjects.length;
const weightOfTable = ({ columns }: TableData): number =>
  TABLE_BYTE * sumOf(columns, ({ codes, pool }) => codes.byteLength + pool.length);

export class MemoryGuard {
  /** Workspaces mostly grow while files are read, so shards are weighed once. */
  private weighed = 0;
  private shardBytes = 0;
  private isFull = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly limit: number,
  ) {}

  /** For after shards have been taken out. */
  recount(): void {
    this.weighed = this.shardBytes = 0;
  }

  /** Whether there is room to read on from a file. The first refusal is noted, and is final. */
  admits(path: string): boolean {
    if (this.isFull) return false;
    const { shards, snapshots, schedules, logbooks, faults } = this.workspace;
    this.shardBytes += sumOf(shards.slice(this.weighed), weightOfShard);
    this.weighed = shards.length;
    const tables = sumOf([...schedules.flatMap((schedule) => schedule.tables), ...logbooks], weightOfTable);
    this.isFull = this.shardBytes + SNAPSHOT * snapshots.length + tables > this.limit;
    const details = `Reading stopped here, as what is open nears the limit of ${Math.round(this.limit / 1e6)} MB. This file and those after it are left out.`;
    if (this.isFull) faults.push({ path, code: MEMORY_LIMIT.code, details });
    return !this.isFull;
  }
}
