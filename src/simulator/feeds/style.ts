import type { Scenario } from '../options';
import type { ScheduledTrip } from '../world/timetable';
import type { Label, Listing, ListingHabits } from './listing';
import type { Report } from './report';
import type { Wire } from './wire';

/** What a snapshot is written from, besides the reports on its own moment. */
export interface Moment {
  /** The header time less the lag. */
  time: number;
  /** Whether the recording starts here. */
  isFirst: boolean;
  listings: Listing[];
}

/** One stream of snapshots. */
export interface Feed {
  /** Goes into its files' names. */
  name: string;
  version: '1.0' | '2.0';
  /** Seconds by which its snapshots come before those of the other streams. */
  lead?: number;
  /** Writes the header's fields other than version and timestamp. */
  writeHeader(wire: Wire, time: number): void;
  writeEntities(wire: Wire, reports: Report[], moment: Moment): void;
}

/** One agency's way of publishing. A new style is one of these, and a line in styles.ts. */
export interface FeedStyle extends ListingHabits {
  scheduledTripId(trip: ScheduledTrip): string;
  tripId(label: Label): string;
  /** Whether trips go by route, direction and start alone. */
  omitsTripIds?: boolean;
  feeds(scenario: Scenario, routeIds: string[]): Feed[];
}
