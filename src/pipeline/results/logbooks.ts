/** Adds the trips of CSV logbooks to those found in snapshots. */
import { compareText } from '../../base/collections';
import type { Pacer } from '../../base/pacer';
import { lookalikeFinder } from '../../schedule/lookalikeIds';
import type { Schedule } from '../../schedule/schedule';
import type { ImportedLogbook } from '../../logbooks/form';
import type { Book } from '../../logbooks/log';
import { mergeBooks } from '../../logbooks/merge';
import { readBook } from '../../logbooks/readBook';
import { timetablesOf, tripsOfLogs } from '../../logbooks/trips';
import { restoreZeros } from '../../logbooks/zeros';
import { type RepairKind, RepairLog } from '../../trips/repairs/kinds';
import { repairIssues } from '../../validation/realtime/readings';
import type { Timetables } from '../../trips/streams/timetables';
import type { LogbookBuilder } from '../../trips/events/logbook';
import { packedAlone } from '../../trips/events/packedEvents';
import { parseNyctId } from '../../trips/matching/claims';
import { INVALID_LOGBOOK_ROW, LOGBOOK_STOPS_UNKNOWN, UNREADABLE_FILE } from '../../validation/inputRules';
import type { Issue } from '../../validation/issue';
import type { LogbookSummary } from '../api';

/** Beyond this many of a file, one issue counts the rest. */
const MOST_LISTED_ROWS = 100;

export async function addLogbooks(
  imported: readonly ImportedLogbook[],
  builder: LogbookBuilder,
  schedules: readonly Schedule[],
  skipped: readonly RepairKind[],
  pacer: Pacer,
): Promise<{ logbooks: LogbookSummary[]; timetables: Map<string, Timetables>; issues: Issue[] }> {
  const issues: Issue[] = [];
  const books: Book[] = [];
  for (const data of imported.toSorted((a, b) => compareText(a.path, b.path))) {
    const book = readReporting(data, issues);
    const log = new RepairLog(skipped);
    for (const schedule of schedules) restoreZeros(book, schedule, log);
    issues.push(...repairIssues(log, { source: '', file: book.path }));
    if (book.logs.length > 0) books.push(book);
    issues.push(...unknownStopIssues(book, schedules));
    for (const [id, name] of book.stopNames) builder.stopNames.set(id, name);
    if (pacer.due) await pacer.pause();
  }
  const timetables = timetablesOf(books, schedules);
  for (const [trip, events] of tripsOfLogs(mergeBooks(books), timetables, builder.trips)) {
    builder.add(trip, packedAlone(events, Math.floor(trip.firstSeen) || 0));
    if (pacer.due) await pacer.pause();
  }
  return { logbooks: books.map(summarize).sort((a, b) => a.from - b.from), timetables, issues };
}

function readReporting(data: ImportedLogbook, issues: Issue[]): Book {
  const { path } = data;
  const about = { source: '', file: path, objectType: 'file', objectId: path, count: 1 };
  const bad: Issue[] = [];
  const book = readBook(data, (line, cause) => {
    const rest = bad.at(MOST_LISTED_ROWS);
    if (rest) return void rest.count++;
    const which = bad.length < MOST_LISTED_ROWS ? 'is left out' : 'is the first of the other rows left out';
    bad.push({ ...about, rule: INVALID_LOGBOOK_ROW, line, details: `Line ${line} ${which}. ${cause}` });
  });
  issues.push(...bad);
  const failure = data.quirks.find(({ kind }) => kind === 'unreadable');
  if (failure) issues.push({ ...about, rule: UNREADABLE_FILE, line: failure.line, details: failure.details });
  else if (data.rowCount === 0)
    issues.push({ ...about, rule: UNREADABLE_FILE, details: 'The logbook has a header, but no rows.' });
  return book;
}

/** A few unknown stops are usual, as stops come and go. All of them, or any that are mangled, are not. */
function unknownStopIssues({ path, logs }: Book, schedules: readonly Schedule[]): Issue[] {
  const known = new Set(schedules.flatMap(({ stopsById }) => [...stopsById.keys()]));
  const ids = new Set(logs.flatMap(({ events }) => events.map(({ stopId }) => stopId)));
  const unknown = [...ids].filter((id) => !known.has(id));
  if (known.size === 0 || unknown.length === 0) return [];
  const findLookalike = lookalikeFinder(known);
  const mangled = unknown.find(findLookalike);
  if (mangled === undefined && unknown.length < ids.size) return [];
  const twin = mangled !== undefined && findLookalike(mangled);
  const hint = twin
    ? ` It has "${mangled}" where the schedule has "${twin.id}", which differ only by ${twin.difference}.`
    : '';
  const details = `${unknown.length < ids.size ? `${unknown.length} of its ${ids.size} stops are not` : `None of its ${ids.size} stops is`} in the schedule.${hint}`;
  return [
    {
      rule: LOGBOOK_STOPS_UNKNOWN,
      source: '',
      file: path,
      objectType: 'file',
      objectId: path,
      count: 1,
      details,
    },
  ];
}

function summarize({ path, from, to, rowCount, logs }: Book): LogbookSummary {
  return {
    name: path,
    from,
    to,
    rows: rowCount,
    trips: logs.length,
    routes: [...new Set(logs.map((log) => log.routeId))],
    nyct: logs.some((log) => parseNyctId(log.tripIds[0] ?? '') !== null),
  };
}
