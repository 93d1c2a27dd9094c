/** Results as tables in one time zone, and the answers to queries on them. */
import { cellIsOneOf, holdsText, type RowTest, selectRows } from '../tables/select';
import { sortRows } from '../tables/sort';
import { columnNamed, type Table } from '../tables/table';
import { stopEventsTable, tripsTable } from '../trips/tables';
import { issuesTable } from '../validation/issueTable';
import type { Filter, TableName, TableQuery } from './api';
import { eventTests, issueTests, tripTests } from './filters';
import type { Results } from './results';

interface FilterableTable extends Table {
  /** The tests for all of the filter but its text. */
  testsFor(filter: Filter): RowTest[];
}

/** A view scrolls one query while a panel or two show others. */
const REMEMBERED_QUERIES = 4;

export class Presentation {
  readonly tables: Record<TableName, FilterableTable>;
  private readonly selections = new Map<string, Int32Array>();

  constructor(
    readonly results: Results,
    readonly zone: string,
  ) {
    const { logbook, issues } = results;
    const events = stopEventsTable(logbook, zone);
    const trips = tripsTable(logbook, zone);
    this.tables = {
      stop_events: { ...events, testsFor: (filter) => eventTests(logbook, events, filter) },
      trips: { ...trips, testsFor: (filter) => tripTests(logbook, trips, events, filter) },
      issues: { ...issuesTable(issues), testsFor: (filter) => issueTests(issues, filter) },
    };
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
    const table = this.tables[name];
    const tests = Object.entries(where).map(([column, cell]) =>
      cellIsOneOf(columnNamed(table, column), [cell]),
    );
    tests.push(...table.testsFor(filter));
    if (filter.text.trim()) tests.push(holdsText(table, filter.text));
    const rows = selectRows(table.rowCount, tests);
    const column = table.columns.find((candidate) => candidate.name === sort?.column);
    return sort && column ? sortRows(rows, column, sort.descending) : rows;
  }
}
