/** Results as tables in one time zone, and the answers to queries on them. */
import type { Lines } from '../../analysis/lines';
import { type ServiceDays, serviceDaysOf } from '../../analysis/serviceDays';
import { getOrAdd, groupBy } from '../../base/collections';
import { LocalClock } from '../../base/periods';
import { alertsTable } from '../../realtime/alerts/table';
import { fileTable, rowAtLine } from '../../schedule/browse';
import type { Schedule } from '../../schedule/schedule';
import { cellIsOneOf, holdsText, type RowTest, selectRows } from '../../tables/select';
import { sortRows } from '../../tables/sort';
import type { Column, Table } from '../../tables/table';
import type { Logbook } from '../../trips/events/logbook';
import { stopEventsTable, tripsTable } from '../../trips/events/tables';
import type { Issue } from '../../validation/issue';
import { countByRule, issuesTable } from '../../validation/issueTable';
import type { Filter, MatchedRule, TableName, TableQuery } from '../api';
import type { MeasureQuery } from '../api/measures';
import {
  alertTests,
  type Bearings,
  eventsOfTrips,
  eventTests,
  issueTests,
  tripTests,
  unseenTripTests,
} from './filters';
import { linesOf } from './lines';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';
import { unseenTrips, unseenTripsTable } from '../results/unseenTrips';

interface FilterableTable extends Table {
  /** The rows to test, where the filter rules others out at once. */
  candidatesFor?(filter: Filter): Int32Array | undefined;
  /** The tests for the rest of the filter but its text. */
  testsFor(filter: Filter): RowTest[];
}

const filterableIssues = (issues: readonly Issue[]): FilterableTable => ({
  ...issuesTable(issues),
  testsFor: (filter) => issueTests(issues, filter),
});

/** A view scrolls one query while a panel or two show others. */
const REMEMBERED_QUERIES = 4;

export class Presentation implements Bearings {
  readonly tables: Record<TableName, FilterableTable>;
  readonly logbook: Logbook;
  readonly clock: LocalClock;
  private readonly files = new Map<string, FilterableTable>();
  private readonly selections = new Map<string, Int32Array>();
  private notices: Issue[] | undefined;
  /** Makes a measure's table. Its code is too large for the first screen, so the query that needs it supplies it. */
  measureTable?: (query: MeasureQuery) => Table;

  constructor(
    readonly results: Results,
    readonly zone: string,
  ) {
    const { logbook, alerts, issues } = results;
    const events = stopEventsTable(logbook, zone, chooseSchedules(results));
    const trips = tripsTable(logbook, zone, chooseSchedules(results));
    const { runs } = unseenTrips(results);
    const unseen = unseenTripsTable(runs, zone);
    this.logbook = logbook;
    this.clock = new LocalClock(zone);
    this.tables = {
      stop_events: {
        ...events,
        candidatesFor: (filter) => eventsOfTrips(this, filter),
        testsFor: (filter) => eventTests(this, events, filter),
      },
      trips: { ...trips, testsFor: (filter) => tripTests(this, events, filter) },
      unseen_trips: { ...unseen, testsFor: (filter) => unseenTripTests(this, runs, filter) },
      alerts: { ...alertsTable(alerts, zone), testsFor: (filter) => alertTests(alerts, filter) },
      issues: filterableIssues(issues),
      notices: filterableIssues([]),
    };
  }

  get lines(): Lines {
    return linesOf(this.results);
  }

  get days(): ServiceDays {
    return serviceDaysOf(this.logbook, this.zone);
  }

  schedule(name: string): Schedule {
    const schedule = this.results.schedules.find((candidate) => candidate.name === name);
    if (!schedule) throw new Error(`No schedule named ${name} is open.`);
    return schedule;
  }

  table(wanted: TableQuery['table']): FilterableTable {
    if (typeof wanted === 'string') return this.tables[wanted];
    if ('measure' in wanted) return { ...this.measureTable!(wanted), testsFor: () => [] };
    const { schedule, file, raw } = wanted;
    return getOrAdd(this.files, JSON.stringify([schedule, file, raw]), () => ({
      ...fileTable(this.schedule(schedule), file, raw),
      testsFor: () => [],
    }));
  }

  /** The table of notices is empty until this has been awaited for it. */
  async prepare(table: TableQuery['table']): Promise<void> {
    if (table !== 'notices' || this.notices) return;
    this.notices = await (await import('../results/notices')).issuesAsNotices(this.results);
    this.tables.notices = filterableIssues(this.notices);
  }

  issuesIn(query: TableQuery): Issue[] {
    const all = query.table === 'notices' ? this.notices! : this.results.issues;
    return Array.from(this.select(query), (row) => all[row]);
  }

  rulesOf(query: TableQuery): MatchedRule[] {
    const issues = this.issuesIn(query);
    const byCode = groupBy(issues, (issue) => issue.rule.code);
    return countByRule(issues).map((rule) => ({
      ...rule,
      sources: [...new Set(byCode.get(rule.code)!.map((issue) => issue.source))],
    }));
  }

  focusOf(query: TableQuery): number {
    const { table } = query;
    if (typeof table === 'string' || 'measure' in table || !table.line) return -1;
    return this.select(query).indexOf(rowAtLine(this.schedule(table.schedule), table.file, table.line));
  }

  select(query: TableQuery): Int32Array {
    const key = JSON.stringify(query);
    const rows = this.selections.get(key) ?? this.run(query);
    this.selections.delete(key);
    this.selections.set(key, rows);
    if (this.selections.size > REMEMBERED_QUERIES)
      this.selections.delete(this.selections.keys().next().value!);
    return rows;
  }

  private run({ table: name, filter, where = {}, sort }: TableQuery): Int32Array {
    const table = this.table(name);
    const named = (wanted?: string): Column | undefined =>
      table.columns.find((column) => column.name === wanted);
    // A link may lead to a column that the file lacks, and then no row matches.
    const tests = Object.entries(where).map(([wanted, cell]): RowTest => {
      const column = named(wanted);
      return column ? cellIsOneOf(column, [cell]) : () => false;
    });
    tests.push(...table.testsFor(filter));
    if (filter.text.trim()) tests.push(holdsText(table, filter.text));
    const rows = selectRows(table.rowCount, tests, table.candidatesFor?.(filter));
    const column = named(sort?.column);
    return sort && column ? sortRows(rows, column, sort.descending) : rows;
  }
}
