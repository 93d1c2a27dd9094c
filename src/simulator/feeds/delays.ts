/** Styles that give delays and no times, so that they mean nothing without the schedule. */
import { type StopTime, type TripFields, tripUpdateStyle } from './entities';
import type { Forecast, Report } from './report';
import { delayOf, isLast, riderStopTime, sequenceIfRequired } from './stopTimes';
import { STOP_RELATIONSHIP } from './wire';

const TRIP: TripFields = { id: true, startDate: true };
/** Seconds ahead beyond which a sparse feed has NO_DATA. */
const HORIZON = 1500;

/** The timetable's stops still ahead. A delay cannot tell of a detour, save by skipping what it misses. */
function timetabledAhead({ run, ahead }: Report): Forecast[] {
  if (ahead.length === 0) return [];
  return run.trip.pattern.calls
    .filter(({ sequence }) => sequence >= ahead[0].call.sequence)
    .map(
      (call) =>
        ahead.find((forecast) => forecast.call.offsets && forecast.call.sequence === call.sequence) ?? {
          call,
          arrival: 0,
          departure: 0,
          skipped: true,
        },
    );
}

function delaysAt({ run }: Report, forecast: Forecast): StopTime {
  if (forecast.skipped) return { relationship: STOP_RELATIONSHIP.skipped };
  const { arrival, departure } = riderStopTime(run, forecast);
  return {
    arrival: arrival && { delay: arrival.delay },
    departure: departure && { delay: departure.delay },
  };
}

/** Every remaining stop, by stop_id. */
export const delays = tripUpdateStyle((report) => ({
  trip: TRIP,
  stopTimes: timetabledAhead(report).map((forecast) => ({
    stopId: forecast.call.stop.id,
    sequence: sequenceIfRequired(report.run, forecast.call),
    ...delaysAt(report, forecast),
  })),
}));

/** Leaves out each stop whose delays follow from the stop before. */
function sparseStopTimes(report: Report): StopTime[] {
  const stopTimes: StopTime[] = [];
  let carried: number | undefined;
  for (const forecast of timetabledAhead(report)) {
    const { sequence } = forecast.call;
    if (carried !== undefined && forecast.arrival > report.time + HORIZON)
      return [...stopTimes, { sequence, relationship: STOP_RELATIONSHIP.noData }];
    const stopTime = delaysAt(report, forecast);
    const events = [stopTime.arrival, stopTime.departure].filter((event) => event !== undefined);
    if (forecast.skipped || events.some(({ delay }) => delay !== carried))
      stopTimes.push({ sequence, ...stopTime });
    carried = events.at(-1)?.delay ?? carried;
  }
  return stopTimes;
}

/** By stop_sequence alone, as De Lijn and Aomori. */
export const delaysSparse = tripUpdateStyle((report) => ({ trip: TRIP, stopTimes: sparseStopTimes(report) }));

/**
 * One delay for the whole trip: that of its next event. The reference also wants a stop time update in
 * every scheduled trip's update, so this style departs from it by definition.
 */
export const tripDelay = tripUpdateStyle((report) => {
  const { run, state } = report;
  if (state === 'cancelled') return { trip: TRIP, stopTimes: [] };
  const forecast = timetabledAhead(report).find(({ skipped }) => !skipped);
  if (!forecast) return null;
  const event = state === 'moving' || isLast(run, forecast.call) ? 'arrival' : 'departure';
  return { trip: TRIP, stopTimes: [], delay: delayOf(run, forecast, event) };
});
