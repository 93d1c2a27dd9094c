/** The scheduled trips that the feeds never showed, as a table. */
import { compareText } from '../../base/collections';
import { gtfsDate, localIso } from '../../base/time';
import { fullRouteName, stopName } from '../../schedule/labels';
import { type Table, tableOf } from '../../tables/table';
import { type DueRun, dueRuns } from '../../trips/events/dueRuns';
import type { LoggedTrip } from '../../trips/events/logbook';
import type { Results } from './results';

export interface UnseenTrips {
  /** The runs that fell due while a feed was up, shown or not, by scheduled start. */
  due: readonly DueRun<LoggedTrip>[];
  /** Those that were not. */
  runs: readonly DueRun[];
}

const known = new WeakMap<Results, UnseenTrips>();

export function unseenTrips(results: Results): UnseenTrips {
  let unseen = known.get(results);
  if (unseen) return unseen;
  const due = [...dueRuns(results.streams, results.logbook.trips)].sort((a, b) => a.start - b.start);
  const runs = due.filter(({ shownAs }) => !shownAs);
  runs.sort((a, b) => a.start - b.start || compareText(a.trip.id, b.trip.id));
  known.set(results, (unseen = { due, runs }));
  return unseen;
}

export function unseenTripsTable(runs: readonly DueRun[], zone: string): Table {
  const stopAt = ({ trip }: DueRun, at: number): string => trip.pattern.stopIds.at(at) ?? '';
  return tableOf(runs, [
    ['service_date', 'text', ({ day }) => gtfsDate(day)],
    ['route_id', 'text', ({ trip }) => trip.route?.id],
    ['direction_id', 'number', ({ trip }) => (trip.directionId < 0 ? null : trip.directionId)],
    ['scheduled_trip_id', 'text', ({ trip }) => trip.id],
    ['scheduled_start_time', 'time', ({ start }) => start],
    ['scheduled_end_time', 'time', ({ end }) => end],
    ['scheduled_start_local', 'text', ({ start }) => localIso(start, zone)],
    ['first_stop_id', 'text', (run) => stopAt(run, 0)],
    ['last_stop_id', 'text', (run) => stopAt(run, -1)],
    ['stops', 'number', ({ trip }) => trip.to - trip.from],
    ['block_id', 'text', ({ trip }) => trip.blockId],
    ['stream', 'text', ({ stream }) => stream],
    ['schedule', 'text', ({ schedule }) => schedule.name],
    ['route_name', 'text', ({ trip }) => (trip.route ? fullRouteName(trip.route) : null)],
    ['first_stop_name', 'text', (run) => stopName(run.schedule, stopAt(run, 0))],
    ['last_stop_name', 'text', (run) => stopName(run.schedule, stopAt(run, -1))],
  ]);
}
