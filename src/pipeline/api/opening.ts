/** What goes into the engine, and how far it has got. */
import type { RepairKind } from '../../trips/repairs/kinds';
import type { SpeedLimits } from '../../validation/schedule/check';
import type { TableAnswers } from './inputTables';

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
  /** `YYYY-MM-DD`: the day as of which schedules are judged. With `null` it is that of the realtime data, else today. */
  validationDate: string | null;
  /** The ISO 3166 code of the country by which phone numbers without a prefix are judged. */
  country: string | null;
  /** These outrank a dropped file of custom rules. */
  speedLimits: SpeedLimits;
  /** Whether to swap N and S for NYC's M train at M11 to M14, M16 and M18. */
  correctMTrain: boolean;
  /** The repairs that the user has switched off. */
  skippedRepairs: RepairKind[];
  /** Which column is which, in tables of positions and trip updates. */
  tableAnswers: TableAnswers;
}

export const DEFAULT_SETTINGS: Settings = {
  timeZone: null,
  validate: true,
  maxIssues: 1000,
  validationDate: null,
  country: null,
  speedLimits: {},
  correctMTrain: false,
  skippedRepairs: [],
  tableAnswers: {},
};

export interface Progress {
  phase: 'simulating' | 'downloading' | 'listing' | 'reading' | 'tripifying';
  bytesDone: number;
  bytesTotal: number;
  snapshots: number;
  /** `null` until there is enough to go on. */
  secondsLeft: number | null;
}
