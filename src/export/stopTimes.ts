/** Observed times as GTFS's stop_times.txt, in gtfs_tripify's seven columns. */
import { formatClock, serviceDayStart } from '../base/time';
import type { Cell } from '../tables/table';
import type { LoggedTrip } from '../trips/events/logbook';
import { type Call, callsOf, clockDayOf, type TripSource } from './calls';
import { csvOfRows, verbatimCell } from './csv';

export const STOP_TIME_COLUMNS = [
  'trip_id',
  'arrival_time',
  'departure_time',
  'stop_id',
  'stop_sequence',
  'pickup_type',
  'drop_off_type',
];

export function stopTimeRows(id: string, trip: LoggedTrip, calls: readonly Call[], zone: string): Cell[][] {
  if (calls.length === 0) return [];
  const start = serviceDayStart(clockDayOf(trip, calls[0].arrival, zone), zone);
  return calls.map(({ row, stopId, arrival, departure }) => [
    id,
    formatClock(arrival - start),
    formatClock(departure - start),
    stopId,
    row - trip.firstEvent + 1,
    0,
    0,
  ]);
}

export function stopTimesTxt({ logbook, zone }: TripSource, trips: readonly LoggedTrip[]): Iterable<string> {
  function* rows(): Generator<Cell[]> {
    for (const trip of trips) {
      const calls = callsOf(logbook, trip).filter(({ stopId }) => stopId !== '');
      yield* stopTimeRows(trip.uniqueId, trip, calls, zone);
    }
  }
  return csvOfRows(STOP_TIME_COLUMNS, rows(), verbatimCell);
}
