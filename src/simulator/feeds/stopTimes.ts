/** Turns forecasts into stop time updates. */
import type { Call } from '../world/network';
import type { Run } from '../world/operation';
import type { StopTime } from './entities';
import type { Forecast } from './report';
import { STOP_RELATIONSHIP } from './wire';

/** `undefined` at a stop that is not in the timetable. */
export function delayOf(run: Run, forecast: Forecast, event: 'arrival' | 'departure'): number | undefined {
  const { offsets } = forecast.call;
  return offsets ? forecast[event] - (run.dayStart + run.trip.start + offsets[event]) : undefined;
}

export function isFirst({ trip }: Run, call: Call): boolean {
  return call.sequence === trip.pattern.calls[0].sequence;
}

export function isLast({ trip }: Run, call: Call): boolean {
  return call.sequence === trip.pattern.calls.at(-1)?.sequence;
}

/** Names the stop both ways, and gives both events as time and delay. */
export function fullStopTime(run: Run, forecast: Forecast): StopTime {
  const { call, arrival, departure, skipped } = forecast;
  return {
    sequence: call.sequence,
    stopId: call.stop.id,
    arrival: skipped ? undefined : { delay: delayOf(run, forecast, 'arrival'), time: arrival },
    departure: skipped ? undefined : { delay: delayOf(run, forecast, 'departure'), time: departure },
    relationship: skipped ? STOP_RELATIONSHIP.skipped : STOP_RELATIONSHIP.scheduled,
  };
}

/** The same, with no arrival at the first stop and no departure from the last. */
export function riderStopTime(run: Run, forecast: Forecast): StopTime {
  const stopTime = fullStopTime(run, forecast);
  if (isFirst(run, forecast.call)) stopTime.arrival = undefined;
  if (isLast(run, forecast.call)) stopTime.departure = undefined;
  return stopTime;
}

/** The reference requires stop_sequence at a stop that the trip visits twice. */
export function sequenceIfRequired({ trip }: Run, call: Call): number | undefined {
  return trip.pattern.calls.filter(({ stop }) => stop === call.stop).length > 1 ? call.sequence : undefined;
}
