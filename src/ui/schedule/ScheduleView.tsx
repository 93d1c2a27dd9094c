import type { ReactElement } from 'react';
import { formatCount } from '../../base/units';
import type { FileSummary, ScheduleSummary } from '../../pipeline/api';
import { EmptyState } from '../common/EmptyState';
import { linkTo, navigate, usePlace } from '../state/navigation';
import { NO_ROWS_CHOSEN } from '../state/place';
import { useOverview } from '../state/session';
import { Calendar } from './Calendar';
import { FileTable } from './FileTable';
import { Metadata } from './Metadata';
import './schedule.css';

function FileList({ schedule }: { schedule: ScheduleSummary }): ReactElement {
  const { schedules } = useOverview();
  const place = usePlace();
  const linkToFile = (file: string | null): string => linkTo(place, 'schedule', { ...NO_ROWS_CHOSEN, file });
  const group = (title: string, files: FileSummary[]): ReactElement | false =>
    files.length > 0 && (
      <section>
        <h2 className="muted">{title}</h2>
        {files.map(({ name, rows }) => (
          <a key={name} href={linkToFile(name)} aria-current={name === place.file} title={name}>
            <span className="clipped">{name}</span>
            <span className="count">{formatCount(rows)}</span>
          </a>
        ))}
      </section>
    );
  return (
    <nav className="side-list" aria-label="Schedule files">
      {schedules.length > 1 && (
        <select
          aria-label="Schedule"
          value={schedule.name}
          onChange={(event) =>
            navigate({ ...NO_ROWS_CHOSEN, feed: event.target.value, file: null, year: null, sort: undefined })
          }
        >
          {schedules.map(({ name }) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      )}
      <a href={linkToFile(null)} aria-current={place.file === null}>
        Summary and calendar
      </a>
      {group(
        'Files',
        schedule.files.filter((file) => file.standard),
      )}
      {group(
        'Not in the GTFS reference',
        schedule.files.filter((file) => !file.standard),
      )}
      {schedule.otherFiles.length > 0 && <p className="hint">Not tables: {schedule.otherFiles.join(', ')}</p>}
    </nav>
  );
}

export default function ScheduleView(): ReactElement {
  const { schedules } = useOverview();
  const { feed, file } = usePlace();
  const schedule = schedules.find(({ name }) => name === feed) ?? schedules.at(0);
  if (!schedule) {
    return (
      <EmptyState title="No schedule is open">
        <p>
          Drop a GTFS zip or folder to browse and validate it. It also gives stop events their stop names,
          route colours and time zone; a lone stops.txt gives the names.
        </p>
      </EmptyState>
    );
  }
  return (
    <div className="with-side-list schedule">
      <FileList schedule={schedule} />
      {file === null ? (
        <div className="page" tabIndex={0}>
          <div className="schedule-summary">
            <Metadata schedule={schedule} />
            <Calendar key={schedule.name} schedule={schedule} />
          </div>
        </div>
      ) : schedule.files.some(({ name }) => name === file) ? (
        <FileTable key={`${schedule.name}/${file}`} schedule={schedule.name} file={file} />
      ) : (
        <EmptyState title="No such file">
          <p>
            {schedule.name} has no {file}. Choose one of its files from the list.
          </p>
        </EmptyState>
      )}
    </div>
  );
}
