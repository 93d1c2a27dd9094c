/** What the engine says of everything that is open, after each change. */
import type { Arrangement } from '../../realtime/arrangement';
import type { FileSummary } from '../../schedule/browse';
import type { Action, TripStatus } from '../../trips/events/vocabulary';
import type { Loss } from '../../trips/ledger';
import type { Rule } from '../../validation/rule';
import type { TimeSpan } from './filter';
import type { InputTables } from './inputTables';

export interface StreamSummary extends TimeSpan {
  name: string;
  holds: ('trip updates' | 'vehicle positions' | 'alerts')[];
  routes: string[];
  snapshots: number;
  /** Uncompressed. */
  bytes: number;
  /** The median number of seconds between snapshots; `null` for a single snapshot. */
  interval: number | null;
  /** Outages, each from the snapshot before to the snapshot after. */
  gaps: TimeSpan[];
  isSplittable: boolean;
  /** Whether it comes from tables, so that its snapshots are only moments in their rows. */
  isTable: boolean;
  trips: number;
  /** How it was read, in short phrases such as `delays only`. */
  styles: string[];
  /** What is lost for want of a schedule, or empty. */
  withoutSchedule: string;
  /** How many of its trips were found in a schedule, and why the rest were not, the commonest reason first. */
  matched: number;
  mismatches: { reason: string; count: number }[];
  /** How many of its trip updates and positions, counted in each snapshot, went into trips, and why the rest did not. */
  usedReports: number;
  losses: (Omit<Loss, 'kind'> & { cause: string })[];
  /** What was found wrong with it as a whole, and what was done. */
  repairs: string[];
}

export interface RuleSummary extends Rule {
  /** Exact number of occurrences. */
  count: number;
}

export interface MatchedRule extends RuleSummary {
  /** The streams and schedules that break it. */
  sources: string[];
}

export interface ScheduleSummary {
  name: string;
  isLoneStops: boolean;
  agencies: string[];
  timeZone: string | null;
  /** The first and last days of service, counted from 1970-01-01. */
  days: { first: number; last: number } | null;
  routes: number;
  stops: number;
  trips: number;
  files: FileSummary[];
  /** The names of its files that are no tables. */
  otherFiles: string[];
  /** The streams that take their names from it. */
  usedFor: string[];
}

/** A CSV logbook, before any merging. */
export interface LogbookSummary {
  name: string;
  from: number;
  to: number;
  rows: number;
  trips: number;
  routes: string[];
  /** Whether its trip IDs are those of New York's subway. */
  nyct: boolean;
}

export interface RouteSummary {
  id: string;
  shortName: string;
  name: string;
  color: string;
  /** Each by the number that the filter takes, and by where it goes. */
  directions: { id: number; towards: string }[];
}

export interface Overview {
  /** What was dropped. Empty while nothing is open. */
  files: { path: string; bytes: number }[];
  /** Whether the simulated sample is open. */
  simulated: boolean;
  /** The zone of local times, on the page and in downloads. */
  timeZone: string;
  timeZoneSource: 'setting' | 'data' | 'machine';
  span: TimeSpan | null;
  streams: StreamSummary[];
  logbooks: LogbookSummary[];
  tables: InputTables[];
  /** How many trips have scheduled times. */
  matchedTrips: number;
  arrangement: Arrangement;
  schedules: ScheduleSummary[];
  /** Whether the feeds were checked. */
  validated: boolean;
  /** Top speeds in km/h by mode, for where the settings give none. */
  usualSpeeds: Record<string, number>;
  /** The streams and schedules that have issues. */
  issueSources: string[];
  trips: Record<TripStatus, number>;
  /** The scheduled runs that fell due while a feed was up, and how many of them it never showed. */
  scheduledTrips: { due: number; unseen: number };
  events: Record<Action, number>;
  alerts: { versions: number; effects: string[] };
  /** The rules that fired, most severe first. */
  issues: RuleSummary[];
  /** Choices for the filter. Names and colours are empty without a schedule. */
  routes: RouteSummary[];
  /** The service days that have a trip, counted from 1970-01-01. */
  days: number[];
  stops: { id: string; name: string }[];
  downloads: { name: string; description: string }[];
}
