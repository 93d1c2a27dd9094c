/** What a kind of input file has to say for itself. `formats.ts` lists them. */
import { type Entry, storedSize } from '../../archive/entry';
import type { FileHead, ReadFailure } from '../pool/load';
import type { Nesting } from './archives';
import type { Job } from './job';

/** A file that is no sound snapshot. */
export interface Candidate extends Omit<FileHead, 'kind'> {
  entry: Entry;
  /** Where it is empty, unreadable or a damaged snapshot. Its head is then empty. */
  failure?: ReadFailure;
}

/** The files of one drop or one archive. */
export interface Container {
  /** Of the archive; empty for a drop. */
  path: string;
  entries: readonly Entry[];
  /** The paths of what an operating system left there, which is never read. */
  litter: readonly string[];
  /** Turns the entries' stored bytes into bytes of progress. */
  scale: number;
  /** `null` for a drop. */
  nesting: Nesting | null;
}

export interface Reading extends Container {
  job: Job;
  /** Reads the files of an archive that lies in this container. `worth` is their bytes of progress. */
  readInner(entries: readonly Entry[], path: string, worth: number, nesting: Nesting): Promise<void>;
}

export interface InputFormat {
  /** Whether a file is of this format, by itself. */
  recognises?(file: Candidate, job: Job): boolean | Promise<boolean>;
  /** For a format that is known by the company that its files keep: its own among those that none recognises. */
  gathers?(unknown: readonly Candidate[], container: Container): Candidate[] | Promise<Candidate[]>;
  /** Is given all its files of a container, in name order. It notes what goes wrong, and advances the meter. */
  read(files: readonly Candidate[], reading: Reading): Promise<void>;
}

/** `read` for a format whose files have nothing to do with each other. */
export function oneByOne(read: (entry: Entry, job: Job) => Promise<void>): InputFormat['read'] {
  return async (files, { job, scale }) => {
    for (const { entry } of files) {
      await read(entry, job);
      job.meter.advance(scale * storedSize(entry), 0);
    }
  };
}
