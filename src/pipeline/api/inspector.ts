/** What the snapshot inspector and the feed health timeline ask of the engine. */
import type { Message } from '../../realtime/messages';
import type { Severity } from '../../validation/rule';

/** An object to show within a snapshot. */
export interface Target {
  /** A finding's `object_type`, or an entity's kind. */
  type: string;
  /** The names it may have there. None where nothing is chosen. */
  ids: string[];
  /** Its likely place among the entities, which tells namesakes apart. */
  index: number | null;
}

export interface SnapshotAddress {
  stream: string;
  /** The nearest snapshot is meant. */
  time: number;
  /** Picks a file that was left out for repeating another's time. */
  file?: string | null;
}

export interface SnapshotQuery extends SnapshotAddress {
  /** Looked for in every value, ignoring case. */
  search: string;
  target: Target;
  /** Of the matching entities; `null` for the page that holds the target. */
  page: number | null;
}

export const ENTITIES_PER_PAGE = 100;

/** Absent text is empty. */
export interface EntitySummary {
  index: number;
  id: string;
  /** The field that it fills, such as `trip_update`. */
  kind: string;
  trip: string;
  startDate: string;
  startTime: string;
  route: string;
  vehicle: string;
  headline: string;
}

export interface SnapshotWindow {
  time: number;
  file: string;
  bytes: number;
  /** The message without its entities. */
  head: Message<'FeedMessage'>;
  entityCount: number;
  matches: number;
  page: number;
  entities: EntitySummary[];
  selected: { summary: EntitySummary; tree: Message<'FeedEntity'> } | null;
  /** Where the target is missing: the time of the snapshot before, if that one has it. */
  lastSeen: number | null;
}

/** A trip's vehicle, or a vehicle's trip. */
export interface Counterpart extends SnapshotAddress {
  entity: EntitySummary;
}

export interface HealthBin {
  from: number;
  to: number;
  snapshots: number;
  /** Of the bin's snapshots or, between two snapshots, of the one before. `null` where there is no data. */
  entities: { least: number; most: number } | null;
  /** Seconds of outage. */
  downtime: number;
  /** Findings by when they were first seen, as only their first and last times are kept. */
  findings: Record<Severity, number>;
  /** The snapshot to open: that of the gravest finding, else the bin's first, else the nearest. */
  time: number;
}
