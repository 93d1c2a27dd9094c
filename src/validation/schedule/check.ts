/** What a check of a schedule is given, and how it reports. */
import type { Schedule } from '../../schedule/schedule';
import type { Mode } from '../../schedule/routeTypes';
import type { Issue } from '../issue';
import type { Rule } from '../rule';
import type { AddNotice } from './notices';

/** Top speeds in km/h that replace the usual ones. */
export type SpeedLimits = Partial<Record<Mode, number>>;

export interface ValidationOptions {
  /** The most issues to keep for each rule. Totals stay exact. */
  maxIssues: number;
  speedLimits: SpeedLimits;
  /** The day, counted from 1970-01-01, against which expiry is judged: that of the realtime data, else today. */
  today: number;
  /** The ISO 3166 code of the country whose phone numbers need no prefix. */
  country?: string;
}

export interface ScheduleFinding
  extends
    Pick<Issue, 'objectType' | 'objectId' | 'details'>,
    Partial<Pick<Issue, 'objectName' | 'related' | 'geometry' | 'line'>> {
  /** The file's standard name, such as `stops.txt`. */
  file: string;
  /** Its row of that table, from which the line follows. */
  row?: number;
}

/**
 * `describe` is called only for issues that are kept. `count` is for one finding that stands for many. Findings of
 * one rule with the same `cause` make one issue, which counts them all and describes the first.
 */
export type ReportIssue = (
  rule: Rule,
  describe: () => ScheduleFinding,
  count?: number,
  cause?: unknown,
) => void;

export interface ScheduleCheck {
  /** The rules that it can report. */
  rules: readonly Rule[];
  /** Whether it also makes sense for a lone `stops.txt`. */
  suitsLoneStops?: boolean;
  /** Whether it adds notices too, and so runs for the canonical report. */
  addsNotices?: boolean;
  run(
    schedule: Schedule,
    report: ReportIssue,
    options: ValidationOptions,
    notice: AddNotice,
  ): void | Promise<void>;
}
