/** What report.html says. */
import { CATALOGUE, formatFigure, unitOf } from '../../../analysis/measures/catalogue';
import { shortNameOf } from '../../../analysis/measures/groups';
import { distinctNames } from '../../../base/collections';
import { formatHour, formatShortDay, formatSpan } from '../../../base/dates';
import { formatDuration } from '../../../base/time';
import { formatCount, plural } from '../../../base/units';
import type { Bars } from '../../../export/report/charts';
import { type Block, reportHtml } from '../../../export/report/page';
import { fullRouteName } from '../../../schedule/labels';
import { countByRule } from '../../../validation/issueTable';
import type { Filter, StreamSummary } from '../../api';
import { describeFilter } from '../../api/describeFilter';
import { type Figures, USUAL_LIMITS } from '../../api/measures';
import {
  LEAST_TELLING_SAMPLE,
  ROUTE_FIGURES,
  sampleOf,
  type ServiceQuery,
  type ServiceSummary,
} from '../../api/service';
import type { Workspace } from '../../ingest/workspace';
import type { Results } from '../../results/results';
import type { QueryContext } from '../context';
import { stopWithId } from '../places';
import type { Presentation } from '../presentation';
import { spanOver, summarizeStream } from '../streamSummary';
import { incidents } from './incidents';
import { service } from './summary';

const MOST_LISTED = 10;
/** Fewer groups say as much in the text. */
const LEAST_BARS = 3;

export function serviceReport(
  { presentation, workspace }: QueryContext,
  filter: Filter,
  limits = USUAL_LIMITS,
): string {
  const { results, zone } = presentation;
  const query = { filter, ...limits };
  const streams = results.streams.map((stream) => summarizeStream(stream, results));
  const span = spanOver([...streams, ...results.logbooks]);
  const summary = service({ presentation }, query);
  const { total, days, headlines, trust } = summary;
  const agencies = presentation.lines.all
    .flatMap(({ schedule }) => schedule?.agencies ?? [])
    .map(({ name }) => name);
  const findings = [...incidents({ presentation }, query), ...summary.findings];
  const subtitle = [
    span && `Recorded ${formatSpan(span, zone)} (${zone})`,
    describeFilter(named(filter, presentation), zone),
    `${plural(total.calls, 'observed call')} of ${plural(total.trips, 'trip')} on ${plural(days.length, 'service day')}`,
  ];
  return reportHtml(
    ['Service report', distinctNames(agencies).slice(0, MOST_LISTED).join(', ')].filter(Boolean).join(': '),
    [
      ...subtitle.flatMap((text): Block[] => (text ? [{ kind: 'aside', text }] : [])),
      ...(workspace.simulated
        ? [{ kind: 'warning', text: 'This data is simulated: no vehicle in it is real.' } as const]
        : []),
      headlines.length > 0
        ? { kind: 'figures', items: headlines }
        : { kind: 'text', text: 'Too few calls were observed to measure the service.' },
      {
        kind: trust.concerns.length > 0 ? 'warning' : 'aside',
        text: [trust.text, ...trust.concerns].join(' '),
      },
      ...section('Findings', findings.length > 0 && [{ kind: 'terms', items: findings }]),
      ...section('Over time', chartsOf(summary)),
      ...section('Routes', routesOf(summary, presentation)),
      ...section('Data quality', qualityOf(summary, streams, results, workspace)),
      ...section('Method', methodOf(summary, query)),
    ],
  );
}

const section = (title: string, blocks: Block[] | false): Block[] =>
  blocks && blocks.length > 0 ? [{ kind: 'heading', text: title }, ...blocks] : [];

/** Whoever is mailed the report knows routes and stops by their names. */
const named = (filter: Filter, { lines, results }: Presentation): Filter => ({
  ...filter,
  routes: filter.routes.map((id) => lines.ofRoute(id).map(shortNameOf)[0] ?? id),
  stops: filter.stops.map((id) => stopWithId(results, id)?.name || id),
});

function chartsOf({ headlines, days, hours }: ServiceSummary): Block[] {
  const series = {
    hour: hours
      .filter(({ figures }) => headlines.some(({ figure }) => Number.isFinite(figures[figure])))
      .map(({ hour, figures }) => ({ label: formatHour(hour), figures, flaw: '' })),
    'service day': days.map(({ day, ...rest }) => ({ label: formatShortDay(day), ...rest })),
  };
  return Object.entries(series).flatMap(([by, groups]): Block[] => {
    if (groups.length < LEAST_BARS) return [];
    const charts = headlines.map(({ figure, title }): Bars => ({
      title: `${title} by ${by}`,
      unit: unitOf(figure) === 'percent' ? 'percent' : 'seconds',
      bars: groups.map(({ label, figures, flaw }) => ({
        label,
        value: figures[figure] ?? NaN,
        text: `${formatFigure(figure, figures[figure])} (sample of ${formatCount(figures[sampleOf(figure)] ?? 0)})`,
        isDoubtful: flaw !== '' || figures[sampleOf(figure)] < LEAST_TELLING_SAMPLE,
      })),
    }));
    const isAnyDoubtful = charts.some(({ bars }) => bars.some(({ isDoubtful }) => isDoubtful));
    const key = `Hollow bars have poor coverage or under ${LEAST_TELLING_SAMPLE} samples, and may not show the service.`;
    return [{ kind: 'charts', charts }, ...(isAnyDoubtful ? [{ kind: 'aside', text: key } as const] : [])];
  });
}

function routesOf({ routes }: ServiceSummary, { lines }: Presentation): Block[] {
  if (routes.length === 0) return [];
  const columns = Object.entries(ROUTE_FIGURES).filter(([figure]) =>
    routes.some(({ figures }) => Number.isFinite(figures[figure])),
  );
  const isFew = (figure: string, figures: Figures): boolean =>
    figure !== 'calls' && figures[sampleOf(figure)] < LEAST_TELLING_SAMPLE;
  const rows = routes.map(({ routeId, figures }) => {
    const [line] = lines.ofRoute(routeId);
    const route = line.schedule?.routesById.get(routeId);
    return [
      route ? fullRouteName(route) : shortNameOf(line) || 'No route',
      ...columns.map(([figure]) => {
        const text = formatFigure(figure, figures[figure]);
        return Number.isFinite(figures[figure]) && isFew(figure, figures) ? `(${text})` : text;
      }),
    ];
  });
  return [
    { kind: 'table', head: ['Route', ...columns.map(([, title]) => title)], rows, textColumns: 1 },
    {
      kind: 'aside',
      text: `Headway is the median.${rows.some((row) => row.slice(1).some((cell) => cell.startsWith('('))) ? ` Figures in brackets rest on under ${LEAST_TELLING_SAMPLE} samples.` : ''}`,
    },
  ];
}

function qualityOf(
  { days }: ServiceSummary,
  streams: StreamSummary[],
  results: Results,
  { files }: Workspace,
): Block[] {
  const issues = countByRule(results.issues);
  const poor = days.filter(({ flaw }) => flaw);
  const tables = [
    {
      head: ['Stream', 'Holds', 'Every', 'Gaps', 'Trips', 'Matched'],
      textColumns: 2,
      rows: streams.map(({ name, holds, interval, gaps, trips, matched }) => [
        name,
        holds.join(', '),
        interval === null ? '–' : formatDuration(interval),
        ...[gaps.length, trips, matched].map(formatCount),
      ]),
    },
    {
      head: ['Poorly covered day', 'Why'],
      textColumns: 2,
      rows: poor.map(({ day, flaw }) => [formatShortDay(day), flaw]),
    },
    {
      head: ['Repair', 'Stream'],
      textColumns: 2,
      rows: streams.flatMap(({ name, repairs }) => repairs.map((repair) => [repair, name])),
    },
    {
      head: [
        issues.length > MOST_LISTED ? `Issue: the gravest ${MOST_LISTED} of ${issues.length}` : 'Issue',
        'Severity',
        'Times seen',
      ],
      textColumns: 2,
      rows: issues
        .slice(0, MOST_LISTED)
        .map(({ code, severity, count }) => [
          code.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
          severity,
          formatCount(count),
        ]),
    },
  ];
  const names = files.slice(0, MOST_LISTED).map(({ path }) => path);
  const more = files.length > MOST_LISTED ? ` and ${formatCount(files.length - MOST_LISTED)} more` : '';
  return [
    ...tables.filter(({ rows }) => rows.length > 0).map((table): Block => ({ kind: 'table', ...table })),
    {
      kind: 'aside',
      text: `Streams and issues are of all that was open: ${names.join(', ')}${more}.${results.validated ? '' : ' Validation was off.'}`,
    },
  ];
}

function methodOf({ headlines }: ServiceSummary, { early, late }: ServiceQuery): Block[] {
  const limits = ` The limits are ${formatDuration(early)} early and ${formatDuration(late)} late.`;
  const items = headlines.map(({ measure, title }) => ({
    title,
    text: CATALOGUE[measure].definition + (measure === 'punctuality' ? limits : ''),
  }));
  const text =
    'Tripbook estimated when each vehicle served each stop from an archive of its realtime feed. Only calls that were ' +
    'observed count: skipped stops and stops still ahead do not, and nothing is measured across a gap in the data. A ' +
    'vehicle that ran without reporting looks like a missed trip and a long headway.';
  return [
    { kind: 'text', text },
    { kind: 'terms', items },
  ];
}
