/** Answers a trip's panel. */
import { curveOf, type RunCurve } from '../../analysis/curve';
import { scheduleOf } from '../../trips/events/tables';
import { chooseSchedules } from '../results/scheduleChoice';
import type { QueryContext } from './context';

/** By its `unique_trip_id`. */
export function runCurve({ results }: QueryContext, uniqueId: string): RunCurve | null {
  const trip = results.logbook.trips.find((candidate) => candidate.uniqueId === uniqueId);
  return trip ? curveOf(results.logbook, trip, scheduleOf(trip, chooseSchedules(results))) : null;
}
