/** Styles in which past stops stay in the update, with the times at which they were served. */
import { EVERY_TRIP_FIELD, tripUpdateStyle } from './entities';
import { behind } from './report';
import { fullStopTime, sequenceIfRequired } from './stopTimes';
import type { FeedStyle } from './style';

const LISTED_AFTER_END = 120;

/** As in the Netherlands. */
export const kept: FeedStyle = {
  ...tripUpdateStyle((report) => ({
    trip: { id: true, startDate: true },
    stopTimes: [...behind(report), ...report.ahead].map((forecast) => fullStopTime(report.run, forecast)),
  })),
  listedAfterEnd: LISTED_AFTER_END,
};

/** As in Helsinki: route, direction, start time and date in place of a trip_id, and no delays. */
export const nameless: FeedStyle = {
  ...tripUpdateStyle((report) => ({
    trip: { ...EVERY_TRIP_FIELD, id: false },
    stopTimes: [...behind(report), ...report.ahead].map((forecast) => {
      const { stopId, arrival, departure, relationship } = fullStopTime(report.run, forecast);
      return {
        sequence: sequenceIfRequired(report.run, forecast.call),
        stopId,
        arrival: arrival && { time: arrival.time },
        departure: departure && { time: departure.time },
        relationship,
      };
    }),
  })),
  listedAfterEnd: LISTED_AFTER_END,
  omitsTripIds: true,
};
