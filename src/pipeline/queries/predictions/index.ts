/** How good the feeds' predictions were, as a report and as files. */
import { BUCKETS, overall, VERDICTS } from '../../../analysis/predictions/benchmark';
import type { ScoredCalls } from '../../../analysis/predictions/quality';
import { naturalKey, sortedByText } from '../../../base/collections';
import { gtfsDate } from '../../../base/time';
import { csvBlob, csvChunks } from '../../../export/csv';
import { type Column, columnNamed, type Field, tableOf } from '../../../tables/table';
import {
  type OnScoring,
  type PredictionGroup,
  type PredictionGrouping,
  type PredictionQuery,
  type PredictionReport,
  SNAPSHOTS_NEEDED,
} from '../../api/predictions';
import type { QueryContext } from '../context';
import type { Presentation } from '../presentation';
import { scored } from './scoring';

export { stopScoring } from './scoring';

/** The columns that name a group. */
const LABELS: Record<PredictionGrouping, [key: string] | [key: string, name: string]> = {
  route: ['route_id', 'route_name'],
  stop: ['stop_id', 'stop_name'],
  hour: ['hour'],
  day: ['service_date'],
};

function groupsOf(
  calls: ScoredCalls,
  rows: Int32Array,
  by: PredictionGrouping,
  { tables, logbook, clock, days }: Presentation,
): PredictionGroup[] {
  const { arrival, trip } = logbook.events;
  const cellsOf = (column: string): Column['cell'] => columnNamed(tables.stop_events, column).cell;
  const [keyColumn, nameColumn] = LABELS[by];
  const nameOf = nameColumn ? cellsOf(nameColumn) : undefined;
  const keyOf: Column['cell'] =
    by === 'hour'
      ? (row) => clock.hourAt(arrival[row])
      : by === 'day'
        ? (row) => days.ofTrip[trip[row]]
        : cellsOf(keyColumn);
  const examples = new Map<unknown, number>();
  const groups = calls.qualityBy(rows, (row) => {
    const key = keyOf(row);
    if (!examples.has(key)) examples.set(key, row);
    return key;
  });
  return sortedByText(
    Array.from(groups, ([key, quality]) => ({
      key: by === 'day' ? gtfsDate(Number(key)) : String(key ?? ''),
      name: String(nameOf?.(examples.get(key)!) ?? ''),
      ...quality,
    })),
    ({ key }) => naturalKey(key),
  );
}

export async function predictionQuality(
  context: QueryContext,
  { filter, by, seenOnly }: PredictionQuery,
  onScoring?: OnScoring,
): Promise<PredictionReport> {
  const { presentation } = context;
  const found = await scored(context, onScoring);
  const { calls, shortfall, isNew } = found;
  found.isNew = false;
  const judged = calls.judged(presentation.select({ table: 'stop_events', filter }));
  const seen = judged.rows.filter((row) => calls.isSeen(row));
  const rows = seenOnly ? seen : judged.rows;
  const total = calls.quality(rows);
  return {
    total,
    seen: calls.quality(seen),
    groups: by ? groupsOf(calls, rows, by, presentation) : [{ key: '', name: '', ...total }],
    errors: calls.errors(rows),
    inOutages: judged.inOutages,
    shortfall,
    isNew,
  };
}

/** A file with no rows must not pass for a feed with no predictions. */
async function scoredForFile(context: QueryContext): Promise<ScoredCalls> {
  const { calls, shortfall } = await scored(context);
  if (shortfall.unscored > 0 && calls.isEmpty) throw new Error(SNAPSHOTS_NEEDED);
  return calls;
}

const tenths = (percent: number): number => Math.round(10 * percent) / 10;

/** The groups of a report as CSV, with one row a group. */
export async function predictionRows(context: QueryContext, query: PredictionQuery): Promise<Blob> {
  await scoredForFile(context);
  const { groups } = await predictionQuality(context, query);
  const labels = (query.by ? LABELS[query.by] : []).map((column, at): Field<PredictionGroup> => [
    column,
    'text',
    ({ key, name }) => [key, name][at],
  ]);
  const figure = (column: string, read: (group: PredictionGroup) => number): Field<PredictionGroup> => [
    column,
    'number',
    read,
  ];
  return csvBlob(
    tableOf(groups, [
      ...labels,
      ...VERDICTS.map((verdict) =>
        figure(`${verdict}_percent`, ({ buckets }) => tenths(overall(buckets, verdict))),
      ),
      figure('calls', ({ calls }) => calls),
      figure('predicted_calls', ({ predictedCalls }) => predictedCalls),
      ...BUCKETS.flatMap((bucket, at) =>
        (['predictions', ...VERDICTS] as const).map((count) =>
          figure(`${count}_${bucket.name.replace('-', '_')}`, ({ buckets }) => buckets[at][count]),
        ),
      ),
    ]),
  );
}

/** Gives the writer of `prediction_accuracy.csv`, for any rows of the stop events. */
export async function accuracyWriter(context: QueryContext): Promise<(rows: Int32Array) => Iterable<string>> {
  const calls = await scoredForFile(context);
  return (rows) => {
    const tallies = groupsOf(calls, calls.judged(rows).rows, 'route', context.presentation)
      .filter(({ predictedCalls }) => predictedCalls > 0)
      .flatMap(({ key, buckets }) =>
        buckets.map((tally, at) => ({ key, bucket: BUCKETS[at].name, ...tally })),
      );
    return csvChunks(
      tableOf(tallies, [
        ['route_id', 'text', ({ key }) => key],
        ['bucket', 'text', ({ bucket }) => bucket],
        ...(['predictions', ...VERDICTS] as const).map((count): Field<(typeof tallies)[number]> => [
          count,
          'number',
          (tally) => tally[count],
        ]),
      ]),
    );
  };
}
