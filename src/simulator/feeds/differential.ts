/** DIFFERENTIAL trip updates: everything at first, then only the trips that changed, and deletions. */
import { STANDARD_HABITS, tripEntityId, writeTripUpdate } from './entities';
import { plainUpdate } from './plain';
import { type Report, reportOn } from './report';
import type { FeedStyle } from './style';
import { ENTITY, HEADER, MESSAGE } from './wire';

const DIFFERENTIAL = 1;

function content(report: Report): string {
  return JSON.stringify([STANDARD_HABITS.tripId(report.label), plainUpdate(report).stopTimes]);
}

export const differential: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    {
      name: 'trips',
      version: '2.0',
      writeHeader(wire) {
        wire.uint(HEADER.incrementality, DIFFERENTIAL);
      },
      writeEntities(wire, _reports, { time, listings, isFirst }) {
        for (const listing of listings) {
          const now = reportOn(listing, time, scenario);
          // The publisher does not know which of its messages the archiver lost.
          const before = isFirst ? null : reportOn(listing, time - scenario.interval, scenario);
          if (now && (!before || content(now) !== content(before)))
            writeTripUpdate(wire, now, plainUpdate(now), scenario);
          else if (before && !now)
            wire.open(MESSAGE.entity).text(ENTITY.id, tripEntityId(before)).uint(ENTITY.isDeleted, 1).close();
        }
      },
    },
  ],
};
