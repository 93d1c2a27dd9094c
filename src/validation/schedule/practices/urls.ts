/** Web addresses that should lead to a route's or a stop's own page. */
import { groupBy } from '../../../base/collections';
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { type NoticeCode, sampleAt } from '../notices';
import { atRow } from '../reference/findings';
import { quote } from '../structure/subject';

const SHARED_URL: Rule = {
  code: 'UrlNotSpecific',
  severity: 'Warning',
  explanation:
    'A route has the web address of an agency, or a stop that of a route or an agency. The link promises a page that it does not lead to. Each address is listed once.',
  fix: 'Give the address of its own page, or leave the field empty.',
  alsoKnownAs: ['same_route_and_agency_url', 'same_stop_and_agency_url', 'same_stop_and_route_url'],
};

const AGENCY = { file: 'agency.txt', field: 'agency_url', sample: 'agencyName agencyCsvRowNumber' };
const ROUTE = { file: 'routes.txt', field: 'route_url', sample: 'routeId routeCsvRowNumber' };
const STOP = { file: 'stops.txt', field: 'stop_url', sample: 'stopCsvRowNumber stopId stopUrl' };
type Owner = typeof AGENCY;

const PAIRS: [NoticeCode, own: Owner, other: Owner][] = [
  ['same_route_and_agency_url', { ...ROUTE, sample: `${ROUTE.sample} routeUrl` }, AGENCY],
  ['same_stop_and_agency_url', STOP, AGENCY],
  ['same_stop_and_route_url', STOP, ROUTE],
];

function rowsByUrl(schedule: Schedule, { file, field }: Owner): Map<string, number[]> {
  const column = schedule.table(file).column(field);
  const rows = groupBy(column.size > 1 ? column.codes.keys() : [], (row) => column.text(row).toLowerCase());
  rows.delete('');
  return rows;
}

export const SHARED_URL_CHECK: ScheduleCheck = {
  rules: [SHARED_URL],
  addsNotices: true,
  run(schedule, report, _, notice) {
    for (const [code, own, other] of PAIRS) {
      const [table, otherTable] = [schedule.table(own.file), schedule.table(other.file)];
      const taken = rowsByUrl(schedule, other);
      for (const [url, rows] of rowsByUrl(schedule, own)) {
        const otherRows = taken.get(url);
        if (!otherRows) continue;
        const details = `${own.field} ${quote(table.column(own.field).text(rows[0]))} is also the ${other.field} on line ${otherTable.line(otherRows[0])} of ${other.file}.`;
        report(SHARED_URL, () => atRow(table, rows[0], details), rows.length);
        for (const row of rows)
          for (const otherRow of otherRows)
            notice(code, () => ({
              ...sampleAt(table, row, own.sample),
              ...sampleAt(otherTable, otherRow, other.sample),
            }));
      }
    }
  },
};
