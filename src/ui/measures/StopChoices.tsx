import { useMemo, type ReactElement } from 'react';
import type { TravelEnds } from '../../pipeline/api/measures';
import { changeMeasures } from '../state/navigation';
import { useOverview } from '../state/session';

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

/** The two ends of a travel time. */
export function StopChoices({ travel }: { travel: TravelEnds }): ReactElement | null {
  if (travel.origins.length === 0) return null;
  return (
    <>
      <StopChoice
        label="From"
        ids={travel.origins}
        chosen={travel.origin}
        byName
        onChange={(origin) => changeMeasures({ origin, destination: null })}
      />
      <StopChoice
        label="To"
        ids={travel.destinations}
        chosen={travel.destination}
        onChange={(destination) => changeMeasures({ origin: travel.origin, destination })}
      />
    </>
  );
}
