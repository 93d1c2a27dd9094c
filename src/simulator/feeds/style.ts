import type { Scenario } from '../options';
import type { ScheduledTrip } from '../world/timetable';
import type { Label, ListingHabits } from './listing';
import type { Report } from './report';
import type { Wire } from './wire';

/** One stream of snapshots. */
export interface Feed {
  /** Goes into its files' names. */
  name: string;
  version: '1.0' | '2.0';
  /** Writes the header's fields other than version and timestamp. */
  writeHeader(wire: Wire, time: number): void;
  writeEntities(wire: Wire, reports: Report[], time: number): void;
}

/** One agency's way of publishing. A new style is one of these, and a line in simulate.ts. */
export interface FeedStyle extends ListingHabits {
  scheduledTripId(trip: ScheduledTrip): string;
  tripId(label: Label): string;
  feeds(scenario: Scenario, routeIds: string[]): Feed[];
}
