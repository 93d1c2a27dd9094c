import type { ReactElement } from 'react';
import type { Filter } from '../../pipeline/api';
import type { RoutePage } from '../../pipeline/api/service';
import { RouteBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { NoTrips } from '../common/NoTrips';
import { isFiltered } from '../filter/isFiltered';
import { PeriodPicker } from '../filter/PeriodPicker';
import { TimeRange } from '../filter/TimeRange';
import { Headlines } from '../measures/Headlines';
import '../measures/measures.css';
import { changeFilter, changeMeasures, clearFilter, linkTo, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { DelayProfile } from './DelayProfile';
import { HeatMap } from './HeatMap';
import './route.css';
import { RunningTimes } from './RunningTimes';

/** The routes that share most stops are offered. */
const MOST_POOLABLE = 8;

/** The filter that shows what the page does. */
const filterOf = ({ routeIds, directionId }: RoutePage, filter: Filter): Filter => ({
  ...filter,
  routes: routeIds,
  direction: directionId === 1 ? 1 : 0,
  stops: [],
  actions: [],
  text: '',
});

function Pickers({ page }: { page: RoutePage }): ReactElement {
  const { filter } = usePlace();
  const { routes } = useOverview();
  const { routeIds, directionId, directions, poolable } = page;
  // The ends of the running time were another line's.
  const show = (change: Partial<Filter>): void =>
    changeMeasures({ origin: null, destination: null }, { filter: { ...filterOf(page, filter), ...change } });
  const offered = poolable.filter((id, at) => at < MOST_POOLABLE || routeIds.includes(id));
  return (
    <div className="filter-bar route-pickers" role="search" aria-label="Filter">
      <select
        aria-label="Route"
        value={routeIds[0]}
        onChange={({ target }) => show({ routes: [target.value], direction: null })}
      >
        {routeIds[0] === '' && <option value="">No route</option>}
        {routes
          .filter((route) => route.directions.length > 0)
          .map(({ id, name }) => (
            <option key={id} value={id}>
              {name || `Route ${id}`}
            </option>
          ))}
      </select>
      <select
        aria-label="Direction"
        value={directionId}
        onChange={({ target }) => show({ direction: target.value === '1' ? 1 : 0 })}
      >
        {directions.map(({ id, towards }) => (
          <option key={id} value={id}>
            To {towards}
          </option>
        ))}
      </select>
      <PeriodPicker name="Days and hours" whenOpen="Days and hours" period={filter} onChange={changeFilter} />
      <TimeRange />
      {offered.length > 0 && (
        <div role="group" aria-label="Pool with" className="pool">
          <span className="muted" title="Count these routes as one, for a rider whom any of them will do">
            Pool with
          </span>
          {offered.map((id) => (
            <button
              key={id}
              className={routeIds.includes(id) ? 'button active' : 'button'}
              aria-pressed={routeIds.includes(id)}
              onClick={() =>
                show({
                  routes: routeIds.includes(id)
                    ? routeIds.filter((other) => other !== id)
                    : [...routeIds, id],
                })
              }
            >
              <RouteBadge id={id} />
            </button>
          ))}
        </div>
      )}
      {isFiltered({ ...filter, routes: [], direction: null, stops: [], actions: [], text: '' }) && (
        <button
          className="button quiet"
          onClick={() => show({ days: [], weekdays: [], hours: null, from: null, to: null })}
        >
          Any time
        </button>
      )}
    </div>
  );
}

function Page({ page }: { page: RoutePage }): ReactElement {
  const place = usePlace();
  const { routeIds, directions, directionId, headlines, stops } = page;
  const filter = filterOf(page, place.filter);
  return (
    <>
      <div className="route-title">
        <h2>
          {routeIds.map((id) => (
            <RouteBadge key={id} id={id} />
          ))}
          to {directions.find(({ id }) => id === directionId)?.towards}
        </h2>
        <a href={linkTo(place, 'stringline', { filter: { ...filter, routes: routeIds.slice(0, 1) } })}>
          Stringline
        </a>
        <a href={linkTo(place, 'map', { filter })}>Map</a>
      </div>
      {stops.length === 0 ? (
        <EmptyState title="Too few calls were observed">
          <p>Try the other direction, other hours, or a longer archive.</p>
        </EmptyState>
      ) : (
        <>
          <Headlines headlines={headlines} scope={{ filter, pooled: routeIds.length > 1 }} />
          <RunningTimes page={page} />
          <DelayProfile stops={stops} />
          <HeatMap page={page} />
        </>
      )}
    </>
  );
}

export default function RouteView(): ReactElement {
  const { filter, measures } = usePlace();
  const { early, late, origin, destination, cover } = measures;
  const query = { filter, early, late, origin, destination, cover };
  const { value: page, error, loading } = useEngineQuery(query, (engine) => engine.routePage(query));
  return (
    <div className="route-view">
      {page && <Pickers page={page} />}
      <div className="page measures" aria-busy={loading}>
        {error && (
          <EmptyState title="This route could not be measured">
            <p role="alert">{error}</p>
          </EmptyState>
        )}
        {page && <Page page={page} />}
        {page === null && (
          <EmptyState title={filter.routes.length > 0 ? 'This route has no trips' : 'No route has trips yet'}>
            {filter.routes.length > 0 ? (
              <button className="button" onClick={clearFilter}>
                Clear filter
              </button>
            ) : (
              <p>
                <NoTrips />
              </p>
            )}
          </EmptyState>
        )}
      </div>
    </div>
  );
}
