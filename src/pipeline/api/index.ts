/** What the page may ask of the engine. Everything here survives structured cloning. */
import type { AlertDetails, AlertSummary } from '../../realtime/alerts/details';
import type { AlertCategory } from '../../realtime/alerts/vocabulary';
import type { Arrangement, StreamChoice } from '../../realtime/arrangement';
import type { FileSummary } from '../../schedule/browse';
import type { IdUse } from '../../schedule/idLinks';
import type { ScheduleMetadata } from '../../schedule/metadata';
import type { Cell, ColumnInfo, FieldInfo, FieldPlace } from '../../tables/table';
import type { Action, TripStatus } from '../../trips/events/vocabulary';
import type { Rule, Severity } from '../../validation/rule';
import type { SpeedLimits } from '../../validation/schedule/check';
import type { Choice, Survey } from './choice';
import type { DownloadOptions } from './downloads';
import type { InspectorApi } from './inspector';
import type { MapApi } from './map';
import type { MeasureQuery, MeasuresApi } from './measures';
import type { Stringline, StringlineQuery } from './stringline';

export { ALERT_CATEGORIES } from '../../realtime/alerts/vocabulary';
export { LINE_COLUMN } from '../../tables/table';
export { ACTIONS, TRIP_STATUSES } from '../../trips/events/vocabulary';
export { SEVERITIES } from '../../validation/rule';
export type {
  Action,
  AlertCategory,
  AlertDetails,
  Arrangement,
  StreamChoice,
  Cell,
  Choice,
  Survey,
  ColumnInfo,
  FieldInfo,
  FileSummary,
  ScheduleMetadata,
  Rule,
  Severity,
  TripStatus,
};

export const WORKSPACE_FILE = 'workspace.tripbook';

export interface InputFile {
  /** The file's name, after its folders if a folder was opened. */
  path: string;
  blob: Blob;
}

export interface Settings {
  /** An IANA zone, or `null` to take it from the data, and failing that from this machine. */
  timeZone: string | null;
  /** Whether feeds are checked. */
  validate: boolean;
  /** The most issues of a schedule to keep for each rule. Totals stay exact. */
  maxIssues: number;
  /** These outrank a dropped file of custom rules. */
  speedLimits: SpeedLimits;
  /** Whether to swap N and S for NYC's M train at M11 to M14, M16 and M18. */
  correctMTrain: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  timeZone: null,
  validate: true,
  maxIssues: 1000,
  speedLimits: {},
  correctMTrain: false,
};

export interface Progress {
  phase: 'simulating' | 'downloading' | 'listing' | 'reading' | 'tripifying';
  bytesDone: number;
  bytesTotal: number;
  snapshots: number;
  /** `null` until there is enough to go on. */
  secondsLeft: number | null;
}

/** Unix seconds, both ends included. */
export interface TimeSpan {
  from: number;
  to: number;
}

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
  trips: number;
  /** How it was read, in short phrases such as `delays only`. */
  styles: string[];
  /** What is lost for want of a schedule, or empty. */
  withoutSchedule: string;
  /** How many of its trips were found in a schedule, and why the rest were not, the commonest reason first. */
  matched: number;
  mismatches: { reason: string; count: number }[];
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
  routes: { id: string; shortName: string; name: string; color: string }[];
  stops: { id: string; name: string }[];
  downloads: { name: string; description: string }[];
}

/** The filter that all views share. An empty part lets everything through. */
export interface Filter {
  routes: string[];
  direction: 0 | 1 | null;
  stops: string[];
  from: number | null;
  to: number | null;
  actions: Action[];
  /** Looked for in every text column, ignoring case. */
  text: string;
}

export const NO_FILTER: Filter = {
  routes: [],
  direction: null,
  stops: [],
  from: null,
  to: null,
  actions: [],
  text: '',
};

/** Each has the columns of the download of the same name. */
export type TableName = 'stop_events' | 'trips' | 'unseen_trips' | 'alerts' | 'issues';

/** One file of an open schedule. */
export interface ScheduleFile {
  schedule: string;
  file: string;
  /** Values as written, not as understood. */
  raw: boolean;
  /** A line whose row `RowWindow.focus` should find. */
  line?: number | null;
}

export interface TableQuery {
  table: TableName | ScheduleFile | MeasureQuery;
  /** A trip passes if one of its events does. Issues obey the time range and the text, and files the text. */
  filter: Filter;
  /** Keeps the rows whose cells equal these, by column name. */
  where?: Record<string, Cell>;
  sort?: { column: string; descending: boolean };
}

export interface RowWindow {
  columns: ColumnInfo[];
  /** How many rows match the query. */
  total: number;
  rows: Cell[][];
  /** The place among all matching rows of the line that was asked for, or -1. */
  focus: number;
}

export interface EngineApi extends InspectorApi, MapApi, MeasuresApi {
  /**
   * Adds files to what is open. Calls queue up. Bad input becomes issues, never a rejection.
   * After `cancel` it resolves with what was open before.
   */
  open(files: InputFile[], onProgress?: (progress: Progress) => void, choice?: Choice): Promise<Overview>;
  /** The days and feeds that files hold, to choose from before opening them. `null` after `cancel`. */
  survey(files: InputFile[]): Promise<Survey | null>;
  /** Replaces what is open with the simulated sample. Opening files replaces the sample in turn. */
  openSample(onProgress?: (progress: Progress) => void): Promise<Overview>;
  cancel(): void;
  /** Closes everything. */
  clear(): Promise<Overview>;
  configure(settings: Settings): Promise<Overview>;
  /** Replaces the choices about streams. */
  arrange(arrangement: Arrangement, onProgress?: (progress: Progress) => void): Promise<Overview>;
  rows(query: TableQuery, start: number, count: number): Promise<RowWindow>;
  /** The rules of the issues that match, each with its count among them. */
  rulesOf(query: Omit<TableQuery, 'table'>): Promise<MatchedRule[]>;
  /** By its `unique_alert_id`. */
  alert(id: string): Promise<AlertDetails | null>;
  /** The alert versions that touched a trip, by its `unique_trip_id`. */
  alertsOfTrip(id: string): Promise<AlertSummary[]>;
  metadata(schedule: string): Promise<ScheduleMetadata>;
  /** Departures on each of `count` service days, from a day counted from 1970-01-01. */
  tripsPerDay(schedule: string, firstDay: number, count: number): Promise<number[]>;
  /** The columns of a schedule that hold the same ID as this one. */
  usesOfId(schedule: string, place: FieldPlace, id: string): Promise<IdUse[]>;
  stringline(query: StringlineQuery): Promise<Stringline>;
  /** The rows that match, as CSV. */
  downloadRows(query: TableQuery): Promise<Blob>;
  /** One of `Overview.downloads`. */
  download(name: string, options?: DownloadOptions): Promise<Blob>;
}
