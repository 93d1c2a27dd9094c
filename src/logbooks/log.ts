import type { StopEvent } from '../trips/events/trip';

/** One trip as a logbook tells it, or as several do once they are merged. */
export interface Log {
  /** The path of the logbook in which it begins. */
  source: string;
  uniqueId: string;
  tripIds: string[];
  routeId: string;
  /** These are in stop_events.csv alone. */
  vehicleIds: string[];
  directionId: number;
  serviceDate: string;
  scheduledTripId: string;
  routeName: string;
  firstSeen: number;
  lastSeen: number;
  /** Whether it was already there when its logbook begins. */
  atOpening: boolean;
  /** Whether its last rows come from a file that has the action `ABANDONED`, so that none need be inferred. */
  namesAbandoned: boolean;
  events: StopEvent[];
}

/** One logbook's trips, and the time that it covers. */
export interface Book {
  path: string;
  from: number;
  to: number;
  rowCount: number;
  logs: Log[];
  stopNames: Map<string, string>;
}

/** Whether the logbook ends before the vehicle has left the stop. */
export const isPending = (event: StopEvent): boolean => Number.isNaN(event.maximumTime);

export const isCut = ({ events }: Log): boolean => isPending(events[events.length - 1]);
