/** Reads the files inside zips and tars. */
import { storedSize } from '../../archive/entry';
import { unsupportedFormatOf } from '../../archive/magic';
import { isPrefixedZip, openArchive } from './archives';
import type { InputFormat } from './inputFormat';

export const ARCHIVE: InputFormat = {
  recognises: ({ entry, content, bytes }, job) =>
    content === 'zip' ||
    content === 'tar' ||
    (content !== 'html' && !unsupportedFormatOf(bytes) && isPrefixedZip(entry, job)),

  // One at a time, so that only one inner archive need be unpacked at once.
  async read(files, { job, scale, nesting: outer, readInner }): Promise<void> {
    for (const { entry } of files) {
      if (!job.memory.admits(entry.path)) return;
      const { entries, nesting, worth } = await openArchive(entry, scale * storedSize(entry), outer, job);
      if (entries.length === 0) {
        job.meter.advance(worth, 0);
        continue;
      }
      job.meter.enter('reading');
      await readInner(entries, entry.path, worth, nesting);
    }
  },
};
