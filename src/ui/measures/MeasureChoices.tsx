import { useMemo, useState, type ReactElement } from 'react';
import { groupBy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import {
  GROUPINGS,
  MEASURES,
  type MeasureName,
  type MeasureQuery,
  type TravelEnds,
} from '../../pipeline/api/measures';
import { sentenceCase } from '../common/format';
import type { MeasurePlace } from '../state/measurePlace';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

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

interface StopChoiceProps {
  label: string;
  ids: string[];
  chosen: string;
  byName?: boolean;
  onChange(id: string): void;
}

function StopChoice({ label, ids, chosen, byName, onChange }: StopChoiceProps): ReactElement {
  const { stops } = useOverview();
  const options = useMemo(() => {
    const names = new Map(stops.map(({ id, name }) => [id, name]));
    const all = (ids.includes(chosen) ? ids : [chosen, ...ids]).map((id) => ({
      id,
      text: names.get(id) ? `${names.get(id)} (${id})` : id,
    }));
    const { compare } = new Intl.Collator('en', { numeric: true });
    return byName ? all.sort((a, b) => compare(a.text, b.text)) : all;
  }, [stops, ids, chosen, byName]);
  return (
    <label className="stop-choice">
      {label}
      <select aria-label={`${label} stop`} value={chosen} onChange={(event) => onChange(event.target.value)}>
        {options.map(({ id, text }) => (
          <option key={id} value={id}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function MeasureChoices({
  query,
  travel,
}: {
  query: MeasureQuery;
  travel?: TravelEnds;
}): ReactElement {
  const { measures } = usePlace();
  const choose = (change: Partial<MeasurePlace>, replace = false): void =>
    navigate({ measures: { ...measures, ...change }, sort: undefined }, replace);
  const { measure, by, early, late } = query;
  return (
    <div className="measure-choices">
      <select
        aria-label="Measure"
        value={measure}
        onChange={(event) => choose({ measure: event.target.value as MeasureName })}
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
      <div role="group" aria-label="Group by" className="groupings">
        <span className="muted">by</span>
        {GROUPINGS.filter((name) => CATALOGUE[measure].groupings.includes(name)).map((name) => (
          <button
            key={name}
            className={name === by ? 'button active' : 'button'}
            aria-pressed={name === by}
            onClick={() => choose({ by: name })}
          >
            {sentenceCase(name)}
          </button>
        ))}
      </div>
      {measure === 'punctuality' && (
        <div role="group" aria-label="On time" className="limits">
          <span className="muted">On time:</span>
          <Limit label="min early" seconds={early} onChange={(early) => choose({ early }, true)} />
          <span className="muted">to</span>
          <Limit label="min late" seconds={late} onChange={(late) => choose({ late }, true)} />
        </div>
      )}
      {measure === 'travel' && travel && travel.origins.length > 0 && (
        <>
          <StopChoice
            label="From"
            ids={travel.origins}
            chosen={travel.origin}
            byName
            onChange={(origin) => choose({ origin, destination: null })}
          />
          <StopChoice
            label="To"
            ids={travel.destinations}
            chosen={travel.destination}
            onChange={(destination) => choose({ origin: travel.origin, destination })}
          />
        </>
      )}
    </div>
  );
}
