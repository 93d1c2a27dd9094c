import { useState, type ReactElement } from 'react';
import { groupBy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import {
  GROUPINGS,
  MEASURES,
  type Grouping,
  type MeasureName,
  type MeasureQuery,
  type TravelEnds,
} from '../../pipeline/api/measures';
import { sentenceCase } from '../common/format';
import { Toggles } from '../common/Toggles';
import { changeMeasures } from '../state/navigation';
import { figureTitle } from './chartOption';
import './measures.css';
import { StopChoices } from './StopChoices';

const FAMILIES = [...groupBy(MEASURES, (name) => CATALOGUE[name].family)];

function Limit(props: { label: string; seconds: number; onChange(seconds: number): void }): ReactElement {
  // What is being typed may be no number yet.
  const [draft, setDraft] = useState<string | null>(null);
  return (
    <label>
      <input
        type="number"
        min={0}
        step="any"
        value={draft ?? Math.round((100 * props.seconds) / MINUTE) / 100}
        onChange={({ target }) => {
          setDraft(target.value);
          if (target.valueAsNumber >= 0) props.onChange(Math.round(target.valueAsNumber * MINUTE));
        }}
        onBlur={() => setDraft(null)}
      />
      {props.label}
    </label>
  );
}

interface Props {
  query: MeasureQuery;
  groupings: readonly Grouping[];
  travel?: TravelEnds;
}

export function MeasureChoices({ query, groupings, travel }: Props): ReactElement {
  const { measure, by, early, late, filter, pooled = false } = query;
  const { figures } = CATALOGUE[measure];
  return (
    <div className="measure-choices">
      <select
        aria-label="Measure"
        value={measure}
        onChange={(event) => changeMeasures({ measure: event.target.value as MeasureName, figure: null })}
      >
        {FAMILIES.map(([family, names]) => (
          <optgroup key={family} label={family}>
            {names.map((name) => (
              <option key={name} value={name}>
                {CATALOGUE[name].title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      {figures.length > 1 && (query.compare || by === 'day') && (
        <select
          aria-label="Figure"
          value={figures.find((name) => name === query.figure) ?? figures[0]}
          onChange={(event) => changeMeasures({ figure: event.target.value })}
        >
          {figures.map((name) => (
            <option key={name} value={name}>
              {figureTitle(name)}
            </option>
          ))}
        </select>
      )}
      <div>
        <span className="muted">by</span>
        <Toggles
          name="Group by"
          choices={GROUPINGS.filter((name) => groupings.includes(name)).map((name) => [
            name,
            name === 'weekday' ? 'Day of week' : sentenceCase(name),
          ])}
          chosen={by}
          onChange={(name) => changeMeasures({ by: name })}
        />
      </div>
      {filter.routes.length > 1 && (
        <label title="Count these routes as one, for a rider whom any of them will do">
          <input
            type="checkbox"
            checked={pooled}
            onChange={(event) => changeMeasures({ pooled: event.target.checked })}
          />
          Pool the routes
        </label>
      )}
      {measure === 'punctuality' && (
        <div role="group" aria-label="On time" className="limits">
          <span className="muted">On time:</span>
          <Limit
            label="min early"
            seconds={early}
            onChange={(early) => changeMeasures({ early }, {}, true)}
          />
          <span className="muted">to</span>
          <Limit label="min late" seconds={late} onChange={(late) => changeMeasures({ late }, {}, true)} />
        </div>
      )}
      {measure === 'travel' && travel && <StopChoices travel={travel} />}
    </div>
  );
}
