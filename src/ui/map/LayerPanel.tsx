import { useState, type ReactElement, type ReactNode } from 'react';
import type { MapNetwork } from '../../pipeline/api/map';
import { RouteBadge, TermBadge } from '../common/Badges';
import { ruleTitle } from '../issues/ruleTitle';
import { changeFilter } from '../state/navigation';
import { useOverview } from '../state/session';
import { useStore } from '../state/store';
import { Legend } from './Legend';
import { changeOptions, mapOptions, type Overlay } from '../state/mapOptions';
import { MEASURES, type Measure, type Scale } from './scales';
import { chooseStyle, hostOf, ownStyle } from './streets';

const MOST_ROUTES_LISTED = 40;

function Switch({ name, children }: { name: Overlay; children: ReactNode }): ReactElement {
  const options = useStore(mapOptions);
  return (
    <label>
      <input
        type="checkbox"
        checked={options[name]}
        onChange={(event) => changeOptions({ [name]: event.target.checked })}
      />
      {children}
    </label>
  );
}

function Choice(props: {
  name: 'stopMeasure' | 'segmentMeasure';
  label: string;
  plain: string;
  measures: Measure[];
}): ReactElement {
  const { name, label, plain, measures } = props;
  return (
    <select
      aria-label={label}
      value={useStore(mapOptions)[name]}
      // Vehicles would hide the colours.
      onChange={({ target: { value } }) =>
        changeOptions({ [name]: value, ...(value && { vehicles: false }) })
      }
    >
      <option value="">{plain}</option>
      {measures.map((measure) => (
        <option key={measure} value={measure}>
          {MEASURES[measure].title}
        </option>
      ))}
    </select>
  );
}

interface Props {
  network: MapNetwork;
  stopScale?: Scale;
  segmentScale?: Scale;
  /** How many of each are on the map, once known. */
  issues?: number;
  alerts?: number;
  styleUrl: string;
}

export function LayerPanel({
  network,
  stopScale,
  segmentScale,
  issues,
  alerts,
  styleUrl,
}: Props): ReactElement {
  const overview = useOverview();
  const options = useStore(mapOptions);
  const own = useStore(ownStyle);
  const [startsOpen] = useState(() => matchMedia('(min-width: 821px)').matches);
  const hasStops = network.stops.features.length > 0;
  const isObserved = hasStops && Object.values(overview.trips).some((count) => count > 0);
  const colors = new Map(
    network.routes.features.flatMap(({ properties }) =>
      properties.active ? [[properties.route_id, properties.color]] : [],
    ),
  );
  const routes = overview.routes.filter(({ id }) => colors.has(id));
  return (
    <details className="map-layers map-card" open={startsOpen}>
      <summary>Layers</summary>
      <section>
        <Switch name="routes">{hasStops ? 'Routes' : 'GPS traces'}</Switch>
        {isObserved && (
          <Choice
            name="segmentMeasure"
            label="Colour lines by"
            plain="Route colours"
            measures={['speed', 'lost']}
          />
        )}
        {segmentScale && <Legend scale={segmentScale} noun="segments" />}
        {options.routes &&
          !segmentScale &&
          !stopScale &&
          routes.length > 0 &&
          routes.length <= MOST_ROUTES_LISTED && (
            <div className="map-routes">
              {routes.map(({ id }) => (
                <button
                  key={id}
                  aria-label={`Show only route ${id}`}
                  onClick={() => changeFilter({ routes: [id] })}
                >
                  <RouteBadge id={id} color={colors.get(id)} />
                </button>
              ))}
            </div>
          )}
      </section>
      {hasStops && (
        <section>
          <div className="map-pair">
            <Switch name="stops">Stops</Switch>
            <Switch name="names">Names</Switch>
          </div>
          {isObserved && options.stops && (
            <Choice
              name="stopMeasure"
              label="Colour stops by"
              plain="Plain stops"
              measures={['events', 'delay', 'headway']}
            />
          )}
          {options.stops && stopScale && <Legend scale={stopScale} noun="stops" />}
        </section>
      )}
      <section>
        {network.zones.features.length > 0 && <Switch name="zones">Flex zones</Switch>}
        {network.detours.features.length > 0 && <Switch name="detours">Detours</Switch>}
        {overview.span && <Switch name="vehicles">Vehicles</Switch>}
        {overview.alerts.versions > 0 && (
          <Switch name="alerts">
            Alerts <span className="map-alert-key" />{' '}
            {alerts !== undefined && <span className="count">{alerts}</span>}
          </Switch>
        )}
        <Switch name="issues">
          Issues {issues !== undefined && <span className="count">{issues}</span>}
        </Switch>
        {options.issues && (
          <>
            <select
              aria-label="Issues of rule"
              value={options.rule}
              onChange={(event) => changeOptions({ rule: event.target.value })}
            >
              <option value="">Every rule</option>
              {[...new Set(overview.issues.map(({ code }) => code))].map((code) => (
                <option key={code} value={code}>
                  {ruleTitle(code)}
                </option>
              ))}
            </select>
            <div className="map-routes">
              {['Error', 'Warning', 'Information'].map((term) => (
                <TermBadge key={term} term={term} />
              ))}
            </div>
          </>
        )}
      </section>
      <section>
        <Switch name="streets">Street map</Switch>
        <p className="hint">{hostOf(styleUrl)} will see the area that you view. Your files stay here.</p>
        <details>
          <summary className="hint">Use another style</summary>
          <input
            type="url"
            aria-label="Street map style URL"
            placeholder="URL of a MapLibre style"
            defaultValue={own}
            onBlur={(event) => chooseStyle(event.target.value.trim())}
            onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
          />
        </details>
      </section>
    </details>
  );
}
