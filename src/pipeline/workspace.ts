import type { Entry } from '../archive/entry';
import type { SnapshotFile } from '../realtime/streams';
import type { Shard } from './scan';

export interface ArchivedSnapshot extends SnapshotFile {
  entry: Entry;
}

/** A file that could not be used. */
export interface FileFault {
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
  faults: FileFault[];
}

export function emptyWorkspace(): Workspace {
  return { files: [], simulated: false, snapshots: [], shards: [], faults: [] };
}

/** A copy to add to, so that the original survives a cancelled drop. */
export function draftOf({ files, simulated, snapshots, shards, faults }: Workspace): Workspace {
  return {
    files: [...files],
    simulated,
    snapshots: [...snapshots],
    shards: [...shards],
    faults: [...faults],
  };
}
