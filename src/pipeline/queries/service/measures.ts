/** Answers a measure's query with its report and its table. */
import { badnessOf, CATALOGUE, unitOf } from '../../../analysis/measures/catalogue';
import { selectedTrips } from '../../../analysis/measures/eventMeasures';
import { type Group, type GroupLabel, type Groups, groupsOf } from '../../../analysis/measures/groups';
import { Parts } from '../../../analysis/parts';
import { weekdayOf } from '../../../base/periods';
import { type Cell, type Field, type Table, tableOf } from '../../../tables/table';
import type { DayCoverage, Difference, Figures, MeasureQuery, MeasureReport } from '../../api/measures';
import type { QueryContext } from '../context';
import type { Presentation } from '../presentation';
import { contrast } from './comparison';
import { labelFields } from './labels';
import { type Measurer, measurerOf, type Taken } from './measurer';

interface Answer {
  report: MeasureReport;
  table: Table;
}

/** A table's rows, with how bad each is and how many samples say so. */
interface Tabled extends Pick<MeasureReport, 'comparison'> {
  groups: GroupLabel[];
  table: Table;
  rankedBy: string;
  badness: number[];
  sizes: number[];
}

/** A chart shows every group up to this many, and every stop of one route up to the second. */
const MOST_CHARTED = 40;
const MOST_ALONG_A_ROUTE = 300;
const WORST_CHARTED = 20;
/** A group with fewer samples is the worst only by chance. */
export const LEAST_RANKED_SAMPLE = 5;

/** A view asks for the report, and then for windows of the same table. */
const latest = new WeakMap<Presentation, Answer & { key: string }>();

export const measure = ({ presentation }: QueryContext, query: MeasureQuery): MeasureReport =>
  answerTo(presentation, query).report;

export const coverage = ({ presentation }: QueryContext): DayCoverage[] => measurerOf(presentation).coverage;

export function answerTo(presentation: Presentation, query: MeasureQuery): Answer {
  const key = JSON.stringify(query);
  if (latest.get(presentation)?.key !== key)
    latest.set(presentation, { key, ...compute(measurerOf(presentation), query) });
  return latest.get(presentation)!;
}

function compute(measurer: Measurer, query: MeasureQuery): Answer {
  const taken = measurer.take(query);
  const total = query.compare
    ? { sample_size: taken.rows.length }
    : taken.summarize(Parts.whole(taken.rows.length))[0];
  const groups = groupsOf(taken, query.by, measurer.clock);
  const tabled = query.compare
    ? compared(measurer, query, taken, groups)
    : summarized(measurer, query, taken, groups, total);
  const { table, comparison } = tabled;
  const { rows, ranking } = chooseCharted(tabled, query);
  const recordOf = (row: number): Record<string, Cell> =>
    Object.fromEntries(table.columns.map(({ name, cell }) => [name, cell(row)]));
  const report: MeasureReport = {
    total,
    leftOut: Array.from(taken.leftOut, ([reason, count]) => ({ reason, count })),
    groupCount: table.rowCount,
    charted: rows.map(recordOf),
    ranking,
    travel: taken.travel,
    comparison,
  };
  return { table, report };
}

function summarized(
  measurer: Measurer,
  query: MeasureQuery,
  taken: Taken,
  { groups: all, parts }: Groups,
  total: Figures,
): Tabled {
  const ofParts = taken.summarize(parts);
  const groups = all.map((group) => ({ ...group, figures: ofParts[group.part] }));
  const [before, after] = labelFields(query.by, measurer.presentation);
  const figures = Object.keys(total).map((name): Field<(typeof groups)[number]> => [
    name,
    unitOf(name) === 'seconds' ? 'seconds' : 'number',
    (group) => group.figures[name],
  ]);
  if (query.by === 'day' || query.by === 'weekday') {
    const flaws = flawsOf(measurer.coverage, taken, all, query.by);
    after.push(['poor_coverage', 'text', ({ day }) => flaws.get(day)]);
  }
  const [rankedBy] = CATALOGUE[query.measure].figures;
  return {
    groups,
    table: tableOf(groups, [...before, ...figures, ...after]),
    rankedBy,
    badness: groups.map((group) => badnessOf(rankedBy) * group.figures[rankedBy]),
    sizes: groups.map((group) => group.figures.sample_size),
  };
}

/** By each group's `day`. A day of the week is marked if any day behind it is poorly covered. */
function flawsOf(
  days: readonly DayCoverage[],
  taken: Taken,
  groups: Group[],
  by: 'day' | 'weekday',
): Map<number, string> {
  const flaws = new Map(days.map(({ day, flaw }) => [day, flaw]));
  if (by === 'day') return flaws;
  const { trip, dayOfTrip } = taken.calls;
  const used = [...new Set(selectedTrips(trip, taken.rows).map((one) => dayOfTrip[one]))];
  return new Map(
    groups.map(({ day }) => {
      const own = used.filter((other) => weekdayOf(other) === weekdayOf(day));
      const poor = own.filter((other) => flaws.get(other));
      if (own.length === 1 || poor.length === 0) return [day, flaws.get(poor[0]) ?? ''];
      return [day, `${poor.length} of its ${own.length} days`];
    }),
  );
}

function compared(
  measurer: Measurer,
  query: MeasureQuery,
  taken: Taken,
  { groups: all, parts }: Groups,
): Tabled {
  const { total, among } = contrast(measurer, taken, query.compare!, query);
  const differences = among(parts);
  const groups = all.flatMap((group) => {
    const difference = differences[group.part];
    return difference ? [{ ...group, ...difference }] : [];
  });
  const [before, after] = labelFields(query.by, measurer.presentation);
  const isShare = unitOf(total.figure) === 'percent';
  const kind = isShare ? 'number' : 'seconds';
  const [level, step] = isShare ? ['percent', 'points'] : ['seconds', 'seconds'];
  const figures: Field<Difference>[] = [
    [`a_${level}`, kind, ({ values }) => values[0]],
    [`b_${level}`, kind, ({ values }) => values[1]],
    [`change_${step}`, kind, ({ change }) => change],
    [`low_${step}`, kind, ({ low }) => low],
    [`high_${step}`, kind, ({ high }) => high],
    ['verdict', 'text', ({ verdict }) => verdict],
    ['a_sample_size', 'number', ({ sizes }) => sizes[0]],
    ['b_sample_size', 'number', ({ sizes }) => sizes[1]],
  ];
  const judged = groups.filter(({ verdict }) => verdict !== 'too little data');
  const differing = judged.filter(({ verdict }) => verdict !== 'cannot tell');
  return {
    groups,
    table: tableOf<(typeof groups)[number]>(groups, [...before, ...figures, ...after]),
    rankedBy: `change_${step}`,
    // The end of the interval that is nearer to no change, so that a large difference by chance does not lead.
    badness: groups.map(({ change, low }) =>
      Number.isNaN(low) ? -Infinity : Math.abs(change) - (change - low),
    ),
    sizes: groups.map(({ sizes }) => Math.min(...sizes)),
    comparison: { ...total, judged: judged.length, differing: differing.length },
  };
}

function chooseCharted(
  { groups, rankedBy, badness, sizes }: Tabled,
  { by }: MeasureQuery,
): { rows: number[]; ranking: MeasureReport['ranking'] } {
  const rows = [...groups.keys()];
  const isOneRoute = groups.every(({ line }) => line.routeId === groups[0].line.routeId);
  if (by === 'day' || groups.length <= (isOneRoute ? MOST_ALONG_A_ROUTE : MOST_CHARTED))
    return { rows, ranking: null };
  const sound = rows.filter((row) => sizes[row] >= LEAST_RANKED_SAMPLE);
  const hasEnough = sound.length >= WORST_CHARTED;
  return {
    rows: (hasEnough ? sound : rows).sort((a, b) => badness[b] - badness[a] || 0).slice(0, WORST_CHARTED),
    ranking: { figure: rankedBy, leastSample: hasEnough ? LEAST_RANKED_SAMPLE : 1 },
  };
}
