import { getOrAdd } from '../base/collections';
import { localDay, parseGtfsDate } from '../base/time';
import type { Logbook } from '../trips/events/logbook';

export interface ServiceDays {
  /** Counted from 1970-01-01, as in the `service_date` column. */
  ofTrip: Int32Array;
  /** Those that have a trip, in order. */
  all: number[];
}

const known = new WeakMap<Logbook, Map<string, ServiceDays>>();

/** Worked out once for each logbook and time zone. */
export function serviceDaysOf(logbook: Logbook, zone: string): ServiceDays {
  if (!known.has(logbook)) known.set(logbook, new Map());
  return getOrAdd(known.get(logbook)!, zone, () => {
    const dates = new Map<string, number>();
    const ofTrip = Int32Array.from(
      logbook.trips,
      ({ startDate, startTime }) =>
        getOrAdd(dates, startDate, () => parseGtfsDate(startDate)) || localDay(startTime, zone),
    );
    return { ofTrip, all: [...new Set(ofTrip)].sort((a, b) => a - b) };
  });
}
