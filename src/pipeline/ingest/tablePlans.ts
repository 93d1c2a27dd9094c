/** Decides how each table is read, and which tables are one feed. */
import { plainName } from '../../archive/magic';
import { groupBy, naturalKey, sortedByText } from '../../base/collections';
import { DAY } from '../../base/time';
import { familyOf } from '../../realtime/names';
import { kindsOf, mapColumns } from '../../realtime/tables/columns';
import { FIELD_NAMES, type TableAnswer } from '../../realtime/tables/fields';
import { PARTITION, type Sample } from '../../realtime/tables/forms';
import { halfOf } from '../../realtime/tables/joined';
import { type Planned, planTables, type Surroundings } from '../../realtime/tables/plan';
import { holdsResults, likenessOf } from '../../realtime/tables/recognise';
import type { TablePlan } from '../../realtime/tables/rows';
import { UNREADABLE_FILE, UNRECOGNIZED_FILE } from '../../validation/inputRules';
import { ASSUMED_TIME_ZONE, TABLE_NOT_UNDERSTOOD, TABLE_REMARK } from '../../validation/tableRules';
import type { Settings } from '../api';
import { dayOf } from '../api/choice';
import { EVERY_HEADER, type InputTables } from '../api/inputTables';
import type { Job } from './job';
import { onTable } from './tableFile';
import type { FileIssue, OpenTable } from './workspace';

export interface PlannedTable {
  table: OpenTable;
  plan: TablePlan;
}

export interface TablePlans {
  planned: PlannedTable[];
  summaries: InputTables[];
  issues: FileIssue[];
}

/** Of each of three tables. It takes several vehicles and minutes to tell a zone or an order of dates. */
const SAMPLED_ROWS = 1000;
const SHOWN_ROWS = 5;

export async function planAll(
  job: Job,
  settings: Settings,
  schedules: Surroundings['schedules'],
): Promise<TablePlans> {
  const plans: TablePlans = { planned: [], summaries: [], issues: [] };
  const tables = pairHalves(
    sortedByText(job.workspace.tables, ({ entry }) => naturalKey(entry.path)),
    plans.issues,
  );
  for (const [header, alike] of groupBy(tables, ({ columns }) => JSON.stringify(columns.toSorted()))) {
    const { sample, namedDays } = await sampleAll(alike, job);
    const answer = settings.tableAnswers[header] ?? settings.tableAnswers[EVERY_HEADER] ?? {};
    const planned = planTables(sample, answer, { timeZone: settings.timeZone, schedules, namedDays });
    const paths = alike.map(({ entry }) => entry.path);
    if (
      !answer.columns &&
      (planned.plans.length === 0 ? !likenessOf(sample) : holdsResults(sample.columns))
    ) {
      const details = 'The file is a table, but of neither vehicle positions nor trip updates.';
      plans.issues.push(...paths.map((path) => ({ path, code: UNRECOGNIZED_FILE.code, details })));
      continue;
    }
    for (const table of alike) for (const plan of planned.plans) plans.planned.push({ table, plan });
    plans.issues.push(...issuesOf(planned, paths));
    plans.summaries.push({
      header,
      path: paths[0],
      files: paths.length,
      ...summarize(sample, answer, planned),
    });
  }
  return plans;
}

/** Gives each table of stops its table of updates, which has the same place among those by name. */
function pairHalves(tables: readonly OpenTable[], issues: FileIssue[]): OpenTable[] {
  const halves = groupBy(tables, ({ columns }) => halfOf(columns));
  const [updates, stops] = [halves.get('updates') ?? [], halves.get('stops') ?? []];
  // Without any stops, what looks like a table of updates may be one of positions under strange names.
  if (stops.length === 0) return [...tables];
  if (updates.length === stops.length)
    return [
      ...(halves.get(null) ?? []),
      ...stops.map((table, at) => ({
        ...table,
        parts: [],
        updates: { entry: updates[at].entry, form: updates[at].form },
      })),
    ];
  const details =
    'Trip updates that are kept in two tables need both: for each table of trip_updates, one of stop_time_updates.';
  for (const { entry } of [...updates, ...stops])
    issues.push({ path: entry.path, code: UNREADABLE_FILE.code, details });
  return halves.get(null) ?? [];
}

/** The first rows of the first, middle and last table. */
async function sampleAll(
  tables: readonly OpenTable[],
  job: Job,
): Promise<{ sample: Sample; namedDays: number[] }> {
  const sampled = [...new Set([tables[0], tables[tables.length >> 1], tables[tables.length - 1]])];
  const samples = await Promise.all(
    sampled.map(
      async (table) =>
        (await onTable(table, job, (tasks, source) => tasks.describeTable(source, SAMPLED_ROWS)))?.sample,
    ),
  );
  const { columns } = samples.find(Boolean) ?? tables[0];
  const rows = samples.flatMap((own) => {
    const places = columns.map((name, at) =>
      own?.columns[at] === name ? at : (own?.columns.indexOf(name) ?? at),
    );
    return own?.rows.map((row) => places.map((at) => row[at])) ?? [];
  });
  const namedDays = sampled.flatMap(({ entry }) => Date.parse(dayOf(entry.path) ?? '') / 1000 / DAY || []);
  return { sample: { columns, rows }, namedDays };
}

function issuesOf({ plans, doubt, remarks }: Planned, paths: readonly string[]): FileIssue[] {
  const others = paths.length > 1 ? `This holds for all ${paths.length} tables with this header. ` : '';
  const issue = (code: string, details: string): FileIssue => ({
    path: paths[0],
    code,
    details: others + details,
    count: paths.length,
  });
  return [
    ...(remarks.length > 0 ? [issue(TABLE_REMARK.code, remarks.join(' '))] : []),
    ...(doubt
      ? [
          issue(
            (plans.length > 0 ? ASSUMED_TIME_ZONE : TABLE_NOT_UNDERSTOOD).code,
            `${doubt.details} ${doubt.advice}`,
          ),
        ]
      : []),
  ];
}

function summarize(
  { columns, rows }: Sample,
  answer: TableAnswer,
  { plans, doubt }: Planned,
): Omit<InputTables, 'header' | 'path' | 'files'> {
  const mappings = kindsOf(columns, answer.columns).map((kind) => mapColumns(columns, kind, answer.columns));
  return {
    columns,
    fields: columns.map(
      (_, column) => FIELD_NAMES.find((field) => mappings.some((mapping) => mapping[field] === column)) ?? '',
    ),
    rows: rows.slice(0, SHOWN_ROWS),
    zone: plans[0]?.zone,
    dateOrder: plans[0]?.dateOrder,
    isRead: plans.length > 0,
    doubt,
  };
}

const EXTENSION = /\.(csv|tsv|txt|parquet|parq|pq|jsonl|ndjson|json)$/i;
const CODEC = /\.(snappy|zstd|gz|gzip)$/i;
const PART_OF_FEED =
  /^(year|month|week|day|date|dt|hour|hr|minute|ts|time|part|partition|bucket|shard|chunk)$|_(date|day|hour|ts)$/i;

/**
 * `family` is a path without what changes between the tables of one feed, to name it by. Partitions that are no
 * times and no columns, such as `agency=bart`, tell feeds apart too.
 */
export function feedOf({ table, plan }: PlannedTable): { key: string; family: string } {
  const { path } = table.entry;
  const partitions = [...path.matchAll(PARTITION)];
  const cut = partitions[0]?.index ?? path.lastIndexOf('/') + 1;
  const folders = familyOf(`${path.slice(0, cut)}/`)
    .replace(/(?<=^|\/)\d+(?=\/)/g, '#')
    .slice(0, -1);
  const name =
    partitions.length > 0
      ? ''
      : familyOf(plainName(path.slice(cut)).replace(EXTENSION, '').replace(CODEC, '')).replace(
          /(#|\d+)([-_. ]*(#|\d+))*/g,
          '#',
        );
  const family = folders + name;
  const others = partitions.filter(
    ([, column]) => !PART_OF_FEED.test(column) && Object.keys(mapColumns([column], plan.kind)).length === 0,
  );
  return { key: [family, ...others.map(([whole]) => whole), plan.kind, plan.clock].join(' '), family };
}
