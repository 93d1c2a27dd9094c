/** Sets the counts of issues against how much was checked. */
import { groupBy, sumOf } from '../../base/collections';
import { Pacer } from '../../base/pacer';
import type { Span } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import { readSpansOf } from '../../trails/reader';
import type { Issue } from '../../validation/issue';
import { type Unit, UNITS, unitsOf } from '../../validation/issueUnits';
import type { TableQuery } from '../api';
import type { Share, Shares } from '../api/issues';
import type { Results, TimedStream } from '../results/results';
import type { QueryContext } from './context';

type Census = Record<Unit, number>;
type Checked = Pick<Share, 'checked' | 'noun'>;

const LIST = new Intl.ListFormat('en-GB');
const known = new WeakMap<TimedStream, Promise<Census>>();
const lengthOf = ({ first, last }: Span): number => last - first + 1;

/** From its trails, so that a reopened workspace has it too. */
async function takeCensus(stream: TimedStream, { alerts, logbook, issues }: Results): Promise<Census> {
  const { name, snapshots, duplicates, timeline } = stream;
  const unread = issues.filter(
    ({ source, objectType, firstTime }) => source === name && objectType === 'file' && !firstTime,
  );
  const census: Census = {
    file: snapshots.length + duplicates.length + unread.length,
    snapshot: snapshots.length,
    trip: sumOf(logbook.trips, (trip) => Number(trip.stream === name)),
    entity: sumOf(snapshots, ({ entities }) => entities),
    alert: sumOf(alerts, (alert) => (alert.stream === name ? sumOf(alert.spans, lengthOf) : 0)),
    update: 0,
    position: 0,
    stop: 0,
  };
  const pacer = new Pacer();
  for (const trail of stream.trails) {
    if (trail.kind === 'deletion') continue;
    for (const span of readSpansOf(trail, timeline.times)) {
      census[trail.kind] += lengthOf(span);
      if ('stops' in span) census.stop += lengthOf(span) * span.stops.length;
    }
    if (pacer.due) await pacer.pause();
  }
  return census;
}

async function checkedInStream(issues: Issue[], stream: TimedStream, results: Results): Promise<Checked> {
  if (!known.has(stream)) known.set(stream, takeCensus(stream, results));
  const census = await known.get(stream)!;
  const counted = new Set(issues.flatMap(unitsOf));
  const units = (Object.keys(UNITS) as Unit[]).filter((unit) => counted.has(unit) && census[unit] > 0);
  return {
    checked: sumOf(units, (unit) => census[unit]),
    noun: LIST.format(units.map((unit) => UNITS[unit])),
  };
}

/** Line 1 is a header, and an issue with no line is about a whole file. */
function checkedInSchedule(issues: Issue[], { files }: Schedule): Checked {
  const names = [...new Set(issues.filter(({ line = 0 }) => line > 1).map(({ file }) => file))];
  return {
    checked: sumOf(names, (name) => files.get(name)?.rowCount ?? 0),
    noun: `rows of ${LIST.format(names)}`,
  };
}

export async function issueShares(
  { presentation, results }: QueryContext,
  query: TableQuery,
): Promise<Shares> {
  await presentation.prepare(query.table);
  const shares: Shares = {};
  for (const [code, ofRule] of groupBy(presentation.issuesIn(query), ({ rule }) => rule.code)) {
    for (const [source, issues] of groupBy(ofRule, (issue) => issue.source)) {
      const stream = results.streams.find(({ name }) => name === source);
      const schedule = results.schedules.find(({ name }) => name === source);
      const found = stream
        ? await checkedInStream(issues, stream, results)
        : schedule && checkedInSchedule(issues, schedule);
      const count = sumOf(issues, (issue) => issue.count);
      // One row can break some rules several times, and then the count is no share.
      if (found && found.checked > 1 && count <= found.checked)
        (shares[code] ??= []).push({ source, count, ...found });
    }
  }
  return shares;
}
