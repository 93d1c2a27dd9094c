/** Reads schedules that are kept as Excel workbooks. */
import { storedSize } from '../../archive/entry';
import { messageOf } from '../../base/errors';
import type { ScheduleData } from '../../schedule/data';
import { folderOf } from '../../schedule/feedFiles';
import { UNREADABLE_FILE, UNRECOGNIZED_FILE } from '../../validation/inputRules';
import type { InputFormat } from './inputFormat';
import { addSchedule } from './scheduleFiles';

/** A zip's first entry is named at this byte. */
const FIRST_NAME = 30;

export const WORKBOOK: InputFormat = {
  recognises: ({ entry, content, bytes }) =>
    content === 'zip' &&
    (/\.(xls[xmb]|ods)$/i.test(entry.path) ||
      /^(\[Content_Types\]\.xml|xl\/)/.test(
        String.fromCharCode(...bytes.subarray(FIRST_NAME, 2 * FIRST_NAME)),
      )),

  async read(files, { job, scale }): Promise<void> {
    const schedules = new Map<string, ScheduleData>();
    for (const { entry } of files) {
      const { path } = entry;
      if (!job.memory.admits(path)) break;
      try {
        const blobs = await job.store.holding([entry]);
        const { tables, otherSheets } = await job.pool.run((tasks) => tasks.readWorkbook({ blobs, entry }));
        if (tables.length === 0) {
          const details = `It is a workbook, but none of its sheets is named for a GTFS table, such as stops. They are ${otherSheets.join(', ')}.`;
          job.workspace.faults.push({ path, code: UNRECOGNIZED_FILE.code, details });
        } else {
          // Workbooks of one table each make a schedule together.
          const top = tables.length > 1 ? path : folderOf(path);
          const data = schedules.get(top) ?? {
            path: top,
            subfolder: '',
            tables: [],
            locations: null,
            otherFiles: [],
          };
          data.tables.push(...tables);
          data.otherFiles.push(...otherSheets);
          schedules.set(top, data);
        }
      } catch (error) {
        job.signal.throwIfAborted();
        job.workspace.faults.push({
          path,
          code: UNREADABLE_FILE.code,
          details: `The workbook cannot be read: ${messageOf(error)}.`,
        });
      }
      job.meter.advance(scale * storedSize(entry), 0);
    }
    for (const data of schedules.values()) addSchedule(job.workspace.schedules, data);
  },
};
