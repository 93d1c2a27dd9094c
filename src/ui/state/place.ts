/** View, filter, order and selection, as they are written in the URL's hash. */
import {
  NO_FILTER,
  readFilter,
  wholeNumber,
  writeFilter,
  type Filter,
  type TableQuery,
} from '../../pipeline/api';
import { FIRST_MEASURE, measureFields, parseMeasurePlace, type MeasurePlace } from './measurePlace';
import { NO_SNAPSHOT, parseSnapshotPlace, snapshotFields, type SnapshotPlace } from './snapshotPlace';

export interface Place {
  view: string;
  filter: Filter;
  sort: TableQuery['sort'];
  /** The selected `unique_trip_id`. */
  trip: string | null;
  /** The selected `stop_order` within that trip. */
  stopOrder: number | null;
  /** The selected `stop_id`. */
  stop: string | null;
  /** The selected occurrence of the selected rule, by its key. */
  issue: string | null;
  /** Narrows trips to those of a stream that match no scheduled trip for one reason. */
  unmatched: { stream: string; reason: string } | null;
  /** The selected rule's code. */
  rule: string | null;
  /** What issues are narrowed to. */
  severity: string | null;
  source: string | null;
  /** Whether schedules' issues are shown as the notices of MobilityData's validator. */
  canonical: boolean;
  /** The selected `unique_alert_id`, and what alerts are narrowed to. */
  alert: string | null;
  category: string | null;
  effect: string | null;
  /** The schedule that is shown, and its file; the summary shows without one. */
  feed: string | null;
  file: string | null;
  raw: boolean;
  /** Looked for in the file. Apart from the shared filter, which would hide the rows that links lead to. */
  search: string;
  /** Narrows the file to the rows whose `field` holds `id`. */
  field: string | null;
  id: string | null;
  /** The highlighted line of the file. */
  line: number | null;
  /** Of a calendar too long to show whole. */
  year: number | null;
  snapshot: SnapshotPlace;
  measures: MeasurePlace;
}

export const NO_ROWS_CHOSEN = { search: '', field: null, id: null, line: null };

export const HOME: Place = {
  view: '',
  filter: NO_FILTER,
  sort: undefined,
  trip: null,
  stopOrder: null,
  stop: null,
  issue: null,
  unmatched: null,
  rule: null,
  severity: null,
  source: null,
  canonical: false,
  alert: null,
  category: null,
  effect: null,
  feed: null,
  file: null,
  raw: false,
  ...NO_ROWS_CHOSEN,
  year: null,
  snapshot: NO_SNAPSHOT,
  measures: FIRST_MEASURE,
};

export function parsePlace(hash: string): Place {
  const [, view, search] = /^#?\/?([^?]*)\??(.*)$/s.exec(hash)!;
  const params = new URLSearchParams(search);
  const sort = params.get('sort');
  const [stream, reason] = [params.get('of'), params.get('unmatched')];
  return {
    view,
    filter: readFilter((name) => params.getAll(name)),
    sort: sort ? { column: sort.replace(/^-/, ''), descending: sort.startsWith('-') } : undefined,
    trip: params.get('trip'),
    stopOrder: wholeNumber(params.get('at')),
    stop: params.get('station'),
    issue: params.get('issue'),
    unmatched: stream !== null && reason !== null ? { stream, reason } : null,
    rule: params.get('rule'),
    severity: params.get('severity'),
    source: params.get('source'),
    canonical: params.has('canonical'),
    alert: params.get('alert'),
    category: params.get('category'),
    effect: params.get('effect'),
    feed: params.get('feed'),
    file: params.get('file'),
    raw: params.has('raw'),
    search: params.get('find') ?? '',
    field: params.get('field'),
    id: params.get('id'),
    line: wholeNumber(params.get('line')),
    year: wholeNumber(params.get('year')),
    snapshot: parseSnapshotPlace(params, wholeNumber),
    measures: parseMeasurePlace(params),
  };
}

export function formatPlace({ view, filter, sort, trip, stopOrder, rule, ...rest }: Place): string {
  const fields = {
    ...writeFilter(filter),
    sort: [sort && `${sort.descending ? '-' : ''}${sort.column}`],
    trip: [trip],
    at: [stopOrder],
    station: [rest.stop],
    issue: [rest.issue],
    of: [rest.unmatched?.stream],
    unmatched: [rest.unmatched?.reason],
    rule: [rule],
    severity: [rest.severity],
    source: [rest.source],
    canonical: [rest.canonical ? 1 : null],
    alert: [rest.alert],
    category: [rest.category],
    effect: [rest.effect],
    feed: [rest.feed],
    file: [rest.file],
    raw: [rest.raw ? 1 : null],
    find: [rest.search || null],
    field: [rest.field],
    id: [rest.id],
    line: [rest.line],
    year: [rest.year],
    ...snapshotFields(rest.snapshot),
    ...measureFields(rest.measures),
  };
  const params = new URLSearchParams();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of values) if (value != null) params.append(name, String(value));
  }
  const search = params.toString();
  return `#/${view}${search && `?${search}`}`;
}
