/**
 * Reads the rows of each feed's tables in order of time, however they lie in the files. The pool packs them into
 * buckets of a few minutes. Where those outgrow their room the latest are dropped, and read in a further pass.
 */
import { proxy } from 'comlink';
import { storedSize } from '../../archive/entry';
import { addTo, groupBy, sumOf } from '../../base/collections';
import { Pacer } from '../../base/pacer';
import { plural } from '../../base/units';
import type { TablePart } from '../../realtime/tables/cells';
import type { Piece } from '../../realtime/tables/moments/gathering';
import { addNote, type Notes } from '../../realtime/tables/notes';
import { dropLatest, PACKED_OVERHEAD } from '../../realtime/tables/packing/buckets';
import type { Surroundings } from '../../realtime/tables/plan';
import type { TableRows } from '../../realtime/tables/rows';
import { UNREADABLE_FILE } from '../../validation/inputRules';
import { CONFLICTING_TABLE_ROWS, INVALID_TABLE_CELL, INVALID_TABLE_ROW } from '../../validation/tableRules';
import type { Settings } from '../api';
import { inParallel, type Job } from './job';
import { onTable } from './tableFile';
import { feedOf, planAll, type PlannedTable } from './tablePlans';
import { FeedRecorder } from './tableShards';
import type { FileIssue, TableFeed } from './workspace';

/** Some twelve million positions, or twice as many stops of trip updates. */
const ROOM_FOR_ROWS = 256 << 20;
/** Of a table's progress. The rest is for recording its trails. */
const READING_SHARE = 0.7;
/** Smaller tables are read too soon for progress within them to matter. */
const SMALLEST_REPORTED = 4 << 20;

/** In parts of a table. Longer ones would hold up the progress. */
const LONGEST_STRETCH = 6;

interface Part extends PlannedTable {
  part?: TablePart;
  /** In bytes of progress. */
  worth: number;
  /** What the first pass found; `null` where that failed. */
  found?: Omit<TableRows, 'packed' | 'subjects' | 'stops'> | null;
}

/** Brings the workspace into line with its tables. A feed is read anew whenever its tables or their plans change. */
export async function readTables(
  job: Job,
  settings: Settings,
  schedules: Surroundings['schedules'],
): Promise<void> {
  const { workspace, meter } = job;
  // What was read before must not be given up where there is no room to read it again.
  if (!job.memory.admits(workspace.tables[workspace.tables.length - 1].entry.path)) return;
  const { planned, summaries, issues } = await planAll(job, settings, schedules);
  const feeds = groupBy(planned, (table) => feedOf(table).key);
  const recipeOf = (tables: readonly PlannedTable[] = []): string =>
    JSON.stringify(tables.map(({ table, plan }) => [table.entry, table.updates, plan]));
  const before = workspace.tableReading;
  const kept = before.feeds.filter(({ key, recipe }) => recipe === recipeOf(feeds.get(key)));
  forget(
    before.feeds.filter((feed) => !kept.includes(feed)),
    before.issues,
    job,
  );
  meter.expect(-sumOf(workspace.tables, ({ isNew, worth }) => (isNew ? worth : 0)));
  workspace.tables = workspace.tables.map((table) => ({ ...table, isNew: false }));
  workspace.tableReading = { feeds: kept, summaries, issues };
  workspace.faults.push(...issues);

  const wanted = [...feeds].filter(([key]) => !kept.some((feed) => feed.key === key));
  meter.expect(
    sumOf(
      wanted.flatMap(([, tables]) => tables),
      ({ table }) => table.worth,
    ),
  );
  for (const [key, tables] of wanted) {
    if (!job.memory.admits(tables[0].table.entry.path)) return;
    meter.enter('reading');
    const feed = { key, recipe: recipeOf(tables), tables, ...(await readFeed(tables, job)) };
    kept.push(feed);
    workspace.faults = workspace.faults.concat(feed.issues);
  }
}

function forget(
  feeds: readonly TableFeed[],
  planIssues: readonly FileIssue[],
  { workspace, memory }: Job,
): void {
  const issues = new Set([...planIssues, ...feeds.flatMap((feed) => feed.issues)]);
  workspace.faults = workspace.faults.filter((issue) => !issues.has(issue));
  for (const { key, shards } of feeds) {
    const hashes = new Set(shards.flatMap((shard) => shard.hashes));
    workspace.shards = workspace.shards.filter((shard) => !shards.includes(shard));
    workspace.snapshots = workspace.snapshots.filter(({ table, hash }) => table !== key || !hashes.has(hash));
  }
  memory.recount();
}

export async function readFeed(
  tables: readonly PlannedTable[],
  job: Job,
): Promise<Pick<TableFeed, 'shards' | 'issues'>> {
  const parts = tables.flatMap(({ table, plan }): Part[] =>
    table.parts.length > 1
      ? stretchesOf(table.parts, job.pool.size).map((own) => ({
          table,
          plan,
          part: { from: own[0].from, to: own[own.length - 1].to },
          worth: (table.worth * own.length) / table.parts.length,
        }))
      : [{ table, plan, worth: table.worth }],
  );
  const recorder = new FeedRecorder(feedOf(tables[0]), tables[0].plan, job);
  const pacer = new Pacer(job.signal);
  const [worth, bytes] = [sumOf(parts, (part) => part.worth), sumOf(tables, ({ table }) => table.entry.size)];
  for (let from = -Infinity; from < Infinity && !recorder.isFull;) {
    const { buckets, end } = await readPass(parts, from, recorder, job);
    const rows = sumOf(parts, ({ found }) => found?.count ?? 0);
    recorder.learn(
      bytes / rows,
      parts.reduce((used, { found }) => used | (found?.used ?? 0), 0),
    );
    for (const bucket of [...buckets.keys()].sort((a, b) => a - b)) {
      const pieces = buckets.get(bucket)!.sort((a, b) => a.order - b.order);
      buckets.delete(bucket);
      const moments = await recorder.add(pieces);
      job.meter.advance(((1 - READING_SHARE) * worth * sumOf(pieces, ({ count }) => count)) / rows, moments);
      if (pacer.due) await pacer.pause();
    }
    from = end;
  }
  const { shards, conflicts } = await recorder.finish();
  const issues = [...groupBy(parts, ({ table }) => table.entry.path)].flatMap(([path, own]) =>
    issuesOf(path, own, conflicts.get(path)),
  );
  return { shards, issues };
}

/** Each stretch meets its subjects anew, which in an unsorted table are all of them. The last are short, to end together. */
function stretchesOf(parts: readonly TablePart[], workers: number): TablePart[][] {
  const stretches: TablePart[][] = [];
  for (const rest = [...parts]; rest.length > 0;)
    stretches.push(rest.splice(0, Math.min(LONGEST_STRETCH, Math.ceil(rest.length / (workers + 1)))));
  return stretches;
}

type Held = (Piece & { order: number })[];

/** As many buckets as there is room for, from `from` up to `end`. */
async function readPass(
  parts: readonly Part[],
  from: number,
  recorder: FeedRecorder,
  job: Job,
): Promise<{ buckets: Map<number, Held>; end: number }> {
  const room = job.roomForRows ?? ROOM_FOR_ROWS;
  const sizeOf = (pieces: Held): number => sumOf(pieces, ({ bytes }) => bytes.length + PACKED_OVERHEAD);
  const buckets = new Map<number, Held>();
  let [end, size] = [Infinity, 0];
  await inParallel([...parts.entries()], job.pool.size, async ([order, part]) => {
    const { table, plan, found } = part;
    if (found === null || (found && (found.seen.to <= from || found.seen.from >= end))) return;
    const request = { plan, part: part.part, window: { from, to: end }, room };
    let left = found ? 0 : READING_SHARE * part.worth;
    const advance = (bytes: number): void => {
      const done = Math.min(left, (READING_SHARE * part.worth * bytes) / storedSize(table.entry));
      left -= done;
      job.meter.advance(done, 0);
    };
    const onRead = table.entry.size >= SMALLEST_REPORTED ? proxy(advance) : undefined;
    const rows = await onTable(table, job, (tasks, source) => tasks.readTableRows(source, request, onRead));
    advance(Number.MAX_SAFE_INTEGER);
    if (!rows) return void (part.found = null);
    const { packed, subjects, stops, ...facts } = rows;
    part.found = facts;
    const meanings = { path: table.entry.path, order, ...recorder.number(subjects, stops) };
    for (const piece of packed) {
      addTo(buckets, piece.bucket, { ...piece, ...meanings });
      size += piece.bytes.length + PACKED_OVERHEAD;
    }
    end = Math.min(end, rows.windowEnd, size > room ? dropLatest(buckets, sizeOf, room) : Infinity);
    if (end === Infinity) return;
    for (const bucket of buckets.keys()) if (bucket >= end) buckets.delete(bucket);
    size = sumOf(buckets.values(), sizeOf);
  });
  return { buckets, end };
}

function issuesOf(path: string, parts: readonly Part[], conflicts = 0): FileIssue[] {
  const notes: Notes = {};
  let lines = 0;
  for (const { found } of parts) {
    for (const kind of ['rows', 'cells'] as const) {
      const note = found?.notes[kind];
      if (note) addNote(notes, kind, { ...note, line: lines + note.line });
    }
    lines += found?.lines ?? 0;
  }
  const place = parts[0].table.form === 'parquet' ? 'row' : 'line';
  const issues: FileIssue[] = [];
  if (notes.rows) {
    const { line, count, cause } = notes.rows;
    const details = `${plural(count, 'row')} left out, the first at ${place} ${line}. ${cause}`;
    issues.push({ path, code: INVALID_TABLE_ROW.code, line, count, details });
  }
  if (notes.cells) {
    const { line, count, cause } = notes.cells;
    const details = `${plural(count, 'row')} used in spite of a bad cell, the first at ${place} ${line}. ${cause}`;
    issues.push({ path, code: INVALID_TABLE_CELL.code, line, count, details });
  }
  if (conflicts > 0) {
    const details = `${plural(conflicts, 'row')} left out for giving the vehicle, trip and time of another, with other values.`;
    issues.push({ path, code: CONFLICTING_TABLE_ROWS.code, count: conflicts, details });
  }
  const failure = parts.find(({ found }) => found?.failure)?.found?.failure;
  if (failure) {
    const used = plural(
      sumOf(parts, ({ found }) => found?.count ?? 0),
      'row',
    );
    issues.push({
      path,
      code: UNREADABLE_FILE.code,
      details: `Only ${used} of the table could be read: ${failure}.`,
    });
  }
  return issues;
}
