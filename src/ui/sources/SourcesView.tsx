import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatDuration } from '../../base/time';
import { formatBytes, formatCount, plural } from '../../base/units';
import { NO_FILTER } from '../../pipeline/api';
import { TermBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { formatDays, formatSpan } from '../common/format';
import { ACTION_TERMS, STATUS_TERMS } from '../common/vocabulary';
import { TableList } from '../inputTables/TableList';
import { ruleTitle } from '../issues/ruleTitle';
import { ValidationNotice } from '../issues/ValidationNotice';
import { linkTo } from '../state/navigation';
import { HOME } from '../state/place';
import { useOverview } from '../state/session';
import { Breakdown } from './Breakdown';
import { Logbooks } from './Logbooks';
import './sources.css';
import { Schedules } from './Schedules';
import { KeepingNote } from './KeepingNote';
import { Streams } from './Streams';

const MOST_LISTED = 8;

function Figures(): ReactElement {
  const { span, streams, logbooks, schedules, trips, events, routes, stops, issues, timeZone, validated } =
    useOverview();
  const served = schedules.flatMap(({ days }) => days ?? []);
  const days = {
    first: Math.min(...served.map(({ first }) => first)),
    last: Math.max(...served.map(({ last }) => last)),
  };
  const total = (part: 'routes' | 'stops' | 'trips'): string =>
    formatCount(sum(schedules.map((schedule) => schedule[part])));
  const ofSchedules = [
    served.length > 0
      ? { name: 'Calendar', value: plural(days.last - days.first + 1, 'day'), note: formatDays(days) }
      : { name: 'Calendar', value: '–', note: 'no days of service' },
    { name: 'Routes', value: total('routes'), note: `in ${plural(schedules.length, 'schedule')}` },
    { name: 'Stops', value: total('stops'), note: 'stations and entrances too' },
    { name: 'Scheduled trips', value: total('trips'), note: 'rows of trips.txt' },
  ];
  const ofStreams = [
    {
      name: 'Time span',
      value: span ? formatDuration(span.to - span.from) : '–',
      note: span && formatSpan(span, timeZone),
    },
    streams.length === 0
      ? {
          name: 'Logbooks',
          value: formatCount(logbooks.length),
          note: `with ${plural(sum(logbooks.map(({ rows }) => rows)), 'row')}`,
        }
      : {
          name: streams.every(({ isTable }) => isTable) ? 'Moments' : 'Snapshots',
          value: formatCount(sum(streams.map((stream) => stream.snapshots))),
          note: `in ${plural(streams.length, 'stream')}`,
        },
    {
      name: 'Trips',
      value: formatCount(sum(Object.values(trips))),
      note: `on ${plural(routes.length, 'route')}`,
    },
    {
      name: 'Stop events',
      value: formatCount(sum(Object.values(events))),
      note: `at ${plural(stops.length, 'stop')}`,
    },
  ];
  const figures = [
    ...(span ? ofStreams : ofSchedules),
    {
      name: 'Issues',
      value: formatCount(issues.length),
      note:
        issues.length > 0
          ? `${issues.length === 1 ? 'kind' : 'kinds'}, seen ${plural(sum(issues.map((rule) => rule.count)), 'time')}`
          : validated
            ? 'none found'
            : 'validation is off',
    },
  ];
  return (
    <dl className="card full figures">
      {figures.map(({ name, value, note }) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd className="figure">{value}</dd>
          <dd className="hint">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

function IssueSummary(): ReactElement {
  const { issues } = useOverview();
  return (
    <section className="card">
      <h2>Issues</h2>
      <ValidationNotice />
      {issues.length === 0 && (
        <p className="muted">Every file was read, and no check that ran found a fault.</p>
      )}
      <table className="plain-table">
        <tbody>
          {issues.slice(0, MOST_LISTED).map(({ code, severity, count }) => (
            <tr key={code}>
              <td>
                <TermBadge term={severity} />
              </td>
              <th scope="row" className="fill">
                <a href={linkTo(HOME, 'issues', { rule: code })}>{ruleTitle(code)}</a>
              </th>
              <td className="numeric">{formatCount(count)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {issues.length > MOST_LISTED && <a href={linkTo(HOME, 'issues')}>All {issues.length} rules</a>}
    </section>
  );
}

function Files(): ReactElement {
  const { files, simulated } = useOverview();
  return (
    <section className="card">
      <h2>Open files</h2>
      {simulated && (
        <p className="muted">
          This sample is simulated: no vehicle in it is real. Files that you open will replace it.
        </p>
      )}
      <table className="plain-table">
        <tbody>
          {files.slice(0, MOST_LISTED).map(({ path, bytes }, index) => (
            <tr key={index}>
              <th scope="row" className="fill">
                {path}
              </th>
              <td className="numeric muted">{formatBytes(bytes)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {files.length > MOST_LISTED && (
        <p className="hint">
          {plural(files.length, 'file')} in all, {formatBytes(sum(files.map((file) => file.bytes)))}
        </p>
      )}
    </section>
  );
}

export default function SourcesView(): ReactElement {
  const { span, streams, schedules, trips, events, arrangement } = useOverview();
  const isAllLeftOut = streams.length === 0 && Object.keys(arrangement).length > 0;
  return (
    <div className="page">
      <div className="sources">
        {isAllLeftOut && <Streams />}
        {!span && schedules.length === 0 && !isAllLeftOut && (
          <div className="card full">
            <EmptyState title="No realtime snapshots were read, and no schedule">
              <p>
                Any issues below say why. Drop GTFS-Realtime snapshots, tables of positions or trip updates,
                or a GTFS schedule, loose or zipped.
              </p>
            </EmptyState>
          </div>
        )}
        {!span && schedules.length > 0 && (
          <>
            <Figures />
            <Schedules />
          </>
        )}
        {span && (
          <>
            <Figures />
            {streams.length > 0 && <Streams />}
            <Logbooks />
            <Schedules />
            <Breakdown title="Trips by status" counts={trips} terms={STATUS_TERMS} />
            <Breakdown
              title="Stop events by action"
              counts={events}
              terms={ACTION_TERMS}
              link={(action) => linkTo(HOME, 'events', { filter: { ...NO_FILTER, actions: [action] } })}
            />
          </>
        )}
        <TableList />
        <IssueSummary />
        <Files />
        <KeepingNote />
      </div>
    </div>
  );
}
