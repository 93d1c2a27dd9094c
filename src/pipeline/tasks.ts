/** What a pool worker can be asked to do. Arguments and results survive structured cloning. */
import type { Blobs, Entry } from '../archive/entry';
import { EntryReader } from '../archive/read';
import type { InputFile } from './api';
import { scan } from './scan';

export const TASKS = {
  scan,
  unpack: ({ blobs, entry }: { blobs: Blobs; entry: Entry }): Promise<Blob> =>
    new EntryReader(blobs).blob(entry),
  simulate: async (): Promise<InputFile[]> => (await import('../simulator/sample')).sampleFiles(),
};

export type Tasks = typeof TASKS;
