/** Styles with one stop time update a trip, and no word of a trip until its vehicle is at the first stop. */
import { type TripFields, tripUpdateStyle } from './entities';
import { behind, isOnTheRoad, nextStop } from './report';
import { fullStopTime, isLast, riderStopTime } from './stopTimes';
import type { FeedStyle } from './style';

const TRIP: TripFields = { id: true, route: true };
const CANCELLED = { trip: TRIP, stopTimes: [] };

/** As in Auckland: the latest arrival or departure, which also dates the update. */
export const passed: FeedStyle = {
  ...tripUpdateStyle((report) => {
    const { run, state } = report;
    if (state === 'cancelled') return CANCELLED;
    const latest =
      state === 'standing' ? report.ahead[0] : behind(report).findLast(({ skipped }) => !skipped);
    if (!latest) return null;
    const { arrival, departure, ...stop } = fullStopTime(run, latest);
    return state === 'standing' || isLast(run, latest.call)
      ? { trip: TRIP, stopTimes: [{ ...stop, arrival }], timestamp: latest.arrival }
      : { trip: TRIP, stopTimes: [{ ...stop, departure }], timestamp: latest.departure };
  }),
  listedAfterEnd: 60,
};

/** The forecast for the stop that the vehicle is heading for, until it leaves that stop. */
export const next = tripUpdateStyle((report) => {
  if (report.state === 'cancelled') return CANCELLED;
  return isOnTheRoad(report)
    ? { trip: TRIP, stopTimes: [riderStopTime(report.run, nextStop(report))] }
    : null;
});
