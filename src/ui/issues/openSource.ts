import type { ScheduleSummary } from '../../pipeline/api';
import { placeOfFinding } from '../inspector/places';
import { navigate } from '../state/navigation';
import { NO_ROWS_CHOSEN } from '../state/place';
import type { RowRecord } from '../table/columns';

/** Goes to an issue's row in its file, or to the snapshot where it was first seen. */
export function openSource(schedules: readonly ScheduleSummary[], row: RowRecord): void {
  const { source, file, line } = row;
  const schedule = schedules.find(({ name }) => name === source);
  if (!schedule) {
    if (row.first_time != null)
      navigate({ view: 'inspector', sort: undefined, snapshot: placeOfFinding(row) });
    return;
  }
  const found = schedule.files.find(({ name }) => name === file);
  navigate({
    ...NO_ROWS_CHOSEN,
    view: 'schedule',
    sort: undefined,
    feed: schedule.name,
    file: found?.name ?? null,
    raw: true,
    line: found && typeof line === 'number' ? line : null,
  });
}
