import type { ReactElement } from 'react';
import { naturalKey, sortedByText } from '../../base/collections';
import type { TimeSpan } from '../../pipeline/api';
import type { Line, Stringline } from '../../pipeline/api/stringline';
import { formatSpan } from '../common/format';
import { Icon } from '../common/Icon';
import '../filter/filter.css';
import { isFiltered } from '../filter/isFiltered';
import { TimeRange } from '../filter/TimeRange';
import { changeFilter, clearFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

const show = ({ routeId, directionId }: Line): void =>
  changeFilter({ routes: [routeId], direction: directionId === 0 || directionId === 1 ? directionId : null });

/** A stringline has one route, one direction and some hours. Choosing them sets the shared filter. */
export function Pickers({ stringline, line }: { stringline: Stringline; line: Line }): ReactElement {
  const { routes, timeZone } = useOverview();
  const { filter } = usePlace();
  const { lines, window, extent, outages } = stringline;
  const names = new Map(routes.map(({ id, name }) => [id, name]));
  const nameOf = (id: string): string => names.get(id) || (id ? `Route ${id}` : 'No route');
  const routeIds = sortedByText(new Set(lines.map(({ routeId }) => routeId)), (id) => naturalKey(nameOf(id)));
  const linesOf = (id: string): Line[] => lines.filter(({ routeId }) => routeId === id);
  const directions = linesOf(line.routeId).sort((a, b) => a.directionId - b.directionId);
  const length = window.to - window.from;
  const showFrom = (from: number): void => changeFilter({ from, to: from + length });
  // A step passes over an outage.
  const outageAt = (time: number): TimeSpan | undefined =>
    outages.find(({ from, to }) => from < time && time < to);

  function chooseRoute(id: string): void {
    const choices = linesOf(id);
    show(choices.find(({ directionId }) => directionId === line.directionId) ?? choices[0]);
  }

  return (
    <div className="filter-bar stringline-pickers" role="search" aria-label="Filter">
      <select aria-label="Route" value={line.routeId} onChange={(event) => chooseRoute(event.target.value)}>
        {routeIds.map((id) => (
          <option key={id} value={id}>
            {nameOf(id)}
          </option>
        ))}
      </select>
      <select
        aria-label="Direction"
        value={line.directionId}
        onChange={(event) => show(directions[event.target.selectedIndex])}
      >
        {directions.map(({ directionId, towards }) => (
          <option key={directionId} value={directionId}>
            To {towards}
          </option>
        ))}
      </select>
      <TimeRange />
      {(window.from > extent.from || window.to < extent.to) && (
        <span className="stringline-pager">
          <button
            className="button"
            aria-label="Earlier"
            title="Earlier"
            disabled={window.from <= extent.from}
            onClick={() => showFrom((outageAt(window.from)?.from ?? window.from) - length)}
          >
            <Icon name="left" />
          </button>
          <button
            className="button"
            aria-label="Later"
            title="Later"
            disabled={window.to >= extent.to}
            onClick={() => showFrom(outageAt(window.to)?.to ?? window.to)}
          >
            <Icon name="right" />
          </button>
          <span className="muted wide-only">{formatSpan(window, timeZone)}</span>
        </span>
      )}
      {isFiltered(filter) && (
        <button className="button quiet" onClick={clearFilter}>
          Clear filter
        </button>
      )}
    </div>
  );
}
