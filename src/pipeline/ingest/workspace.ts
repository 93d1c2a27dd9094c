import type { Entry } from '../../archive/entry';
import type { Arrangement } from '../../realtime/arrangement';
import type { SnapshotFile } from '../../realtime/streams';
import type { ScheduleData } from '../../schedule/data';
import type { ImportedLogbook } from '../../logbooks/form';
import type { SpeedLimits } from '../../validation/schedule/check';
import type { Shard } from '../pool/scan';

export interface ArchivedSnapshot extends SnapshotFile {
  /** `null` where it comes from a saved workspace, and cannot be read again. */
  entry: Entry | null;
}

/** What went wrong in reading a file. */
export interface FileIssue {
  path: string;
  /** Of its rule. */
  code: string;
  details: string;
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
  };
}
