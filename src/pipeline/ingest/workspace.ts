import type { PredictionSums } from '../../analysis/predictions/sums';
import type { Entry } from '../../archive/entry';
import type { Arrangement } from '../../realtime/arrangement';
import type { SnapshotFile } from '../../realtime/streams';
import type { ScheduleData } from '../../schedule/data';
import type { ImportedLogbook } from '../../logbooks/form';
import type { SpeedLimits } from '../../validation/schedule/check';
import type { TablePart } from '../../realtime/tables/cells';
import type { TableForm } from '../../realtime/tables/forms';
import type { TablePlan } from '../../realtime/tables/rows';
import type { InputTables } from '../api/inputTables';
import type { Shard } from '../pool/scan';

export interface ArchivedSnapshot extends SnapshotFile {
  /** `null` where it comes from a saved workspace or a table, and cannot be read again. */
  entry: Entry | null;
}

/** What went wrong in reading a file. */
export interface FileIssue {
  path: string;
  /** Of its rule. */
  code: string;
  details: string;
  /** Where it is about rows: the first, and how many. */
  line?: number;
  count?: number;
}

/** A table of positions or trip updates. */
export interface OpenTable {
  entry: Entry;
  form: TableForm;
  columns: string[];
  parts: TablePart[];
  /** Only while it is read, where its rows are stops: the table of the updates that they belong to. */
  updates?: Pick<OpenTable, 'entry' | 'form'>;
  /** In bytes of progress. */
  worth: number;
  /** Whether it has only just been dropped, so that the progress already expects it. */
  isNew: boolean;
}

/** What the tables of one feed have added to the workspace. */
export interface TableFeed {
  key: string;
  /** Its tables and how they were read, as text. */
  recipe: string;
  tables: readonly { table: OpenTable; plan: TablePlan }[];
  shards: Shard[];
  issues: FileIssue[];
}

/** Everything that has been read. Results are a pure function of this and the settings. */
export interface Workspace {
  files: { path: string; bytes: number }[];
  simulated: boolean;
  snapshots: ArchivedSnapshot[];
  shards: Shard[];
  faults: FileIssue[];
  schedules: ScheduleData[];
  /** From a dropped file of custom rules. */
  speedLimits: SpeedLimits;
  arrangement: Arrangement;
  /** Opened from CSV. */
  logbooks: ImportedLogbook[];
  /** Filled when predictions are first asked for. No result depends on it, so drafts share it. */
  predictions: PredictionSums;
  /** These two are not saved, as the shards hold all that came of them. */
  tables: OpenTable[];
  tableReading: { feeds: TableFeed[]; summaries: InputTables[]; issues: FileIssue[] };
}

export function emptyWorkspace(): Workspace {
  return {
    files: [],
    simulated: false,
    snapshots: [],
    shards: [],
    faults: [],
    schedules: [],
    speedLimits: {},
    arrangement: {},
    logbooks: [],
    predictions: new Map(),
    tables: [],
    tableReading: { feeds: [], summaries: [], issues: [] },
  };
}

/** A copy to add to, so that the original survives a cancelled drop. */
export function draftOf(workspace: Workspace): Workspace {
  const { files, snapshots, shards, faults, schedules } = workspace;
  return {
    ...workspace,
    files: [...files],
    snapshots: [...snapshots],
    shards: [...shards],
    faults: [...faults],
    schedules: [...schedules],
    logbooks: [...workspace.logbooks],
    tables: [...workspace.tables],
  };
}
