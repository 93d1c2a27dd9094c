/** Reads the files inside zips and tars. */
import { storedSize } from '../../archive/entry';
import { plainName, unsupportedFormatOf } from '../../archive/magic';
import { isPrefixedZip, openArchive } from './archives';
import type { Candidate, InputFormat } from './inputFormat';
import { inParallel } from './job';

/** Archives that must be unpacked to more than this are read one at a time, as the store could not hold two. */
const LARGEST_SIDE_BY_SIDE = 200 << 20;

export const ARCHIVE: InputFormat = {
  recognises: ({ entry, content, bytes }, job) =>
    content === 'zip' ||
    content === 'tar' ||
    (content !== 'html' && !unsupportedFormatOf(bytes) && isPrefixedZip(entry, job)),

  async read(files, { job, scale, nesting: outer, readInner }): Promise<void> {
    const isLight = ({ entry, content }: Candidate): boolean =>
      entry.member
        ? entry.size <= LARGEST_SIDE_BY_SIDE
        : content === 'zip' && plainName(entry.path) === entry.path;
    // With two under way, a worker that the end of one leaves idle finds work in the other.
    await inParallel(files, files.every(isLight) ? 2 : 1, async ({ entry }) => {
      if (!job.memory.admits(entry.path)) return;
      const { entries, nesting, worth } = await openArchive(entry, scale * storedSize(entry), outer, job);
      if (entries.length === 0) return job.meter.advance(worth, 0);
      job.meter.enter('reading');
      await readInner(entries, entry.path, worth, nesting);
    });
  },
};
