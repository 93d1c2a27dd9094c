/** The scheduled trips that a stream's modifications select, whether or not any feed showed them running. */
import { tripsSelectedBy } from '../../realtime/amendments/amendments';
import type { Modifications } from '../../realtime/amendments/published';
import type { Shape } from '../../schedule/shapes';
import { Plan } from '../matching/plan';
import type { TracedStream } from '../streams/traced';

export interface Selected {
  version: Modifications;
  tripId: string;
  /** `null` where no schedule of the stream has the trip. It is of no particular day. */
  original: Plan | null;
  shape: Shape | null;
}

export function* selectedTrips({ amendments, timetables }: TracedStream): Generator<Selected> {
  for (const version of amendments?.own?.modifications ?? []) {
    const schedules = [...timetables.inForce(version.seenAt), ...timetables.all];
    for (const tripId of tripsSelectedBy(version)) {
      const schedule = schedules.find(({ tripsById }) => tripsById.has(tripId));
      const trip = schedule?.tripsById.get(tripId);
      yield {
        version,
        tripId,
        original:
          schedule && trip ? new Plan({ schedule, trip, day: NaN, offset: NaN, by: 'trip_id' }) : null,
        shape: schedule ? amendments!.shapeOf(version, tripId, schedule, version.seenAt) : null,
      };
    }
  }
}
