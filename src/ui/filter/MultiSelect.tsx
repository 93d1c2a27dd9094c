import { useState, type ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { Popover } from '../common/Popover';

/** A bus network has thousands of stops; the rest are reached by searching. */
const MOST_LISTED = 200;
const FEWEST_TO_SEARCH = 9;

interface Props<Id extends string> {
  name: string;
  options: { id: Id; name: string }[];
  chosen: Id[];
  /** How an ID is written. */
  label?: (id: Id) => string;
  /** How an ID is drawn in the list, where that is more than its label. */
  draw?: (id: Id) => ReactElement;
  onChange(chosen: Id[]): void;
}

function Choices<Id extends string>({
  name,
  options,
  chosen,
  label = String,
  draw,
  onChange,
}: Props<Id>): ReactElement {
  const [search, setSearch] = useState('');
  // Earlier choices come first, even if the data lacks them; new ones stay under the pointer.
  const [first] = useState(chosen);
  const matches = [
    ...first.map((id) => options.find((option) => option.id === id) ?? { id, name: '' }),
    ...options.filter(({ id }) => !first.includes(id)),
  ].filter((option) =>
    `${option.id} ${label(option.id)} ${option.name}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const toggle = (id: Id): void =>
    onChange(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  return (
    <div className="stack">
      {options.length >= FEWEST_TO_SEARCH && (
        <input
          type="search"
          autoFocus
          aria-label={`Find a ${name.toLowerCase()}`}
          placeholder="Find…"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      <div className="options">
        {matches.slice(0, MOST_LISTED).map((option) => (
          <label key={option.id}>
            <input type="checkbox" checked={chosen.includes(option.id)} onChange={() => toggle(option.id)} />
            {draw?.(option.id) ?? label(option.id)} <span className="muted">{option.name}</span>
          </label>
        ))}
        {matches.length === 0 && <p className="hint">Nothing to choose.</p>}
      </div>
      {matches.length > MOST_LISTED && (
        <p className="hint">Type to find the other {formatCount(matches.length - MOST_LISTED)}.</p>
      )}
      <button className="button" onClick={() => onChange([])}>
        Any {name.toLowerCase()}
      </button>
    </div>
  );
}

export function MultiSelect<Id extends string>(props: Props<Id>): ReactElement {
  const { name, chosen, label = String } = props;
  const summary = chosen.length > 2 ? `${chosen.length} chosen` : chosen.map((id) => label(id)).join(', ');
  return (
    <Popover
      name={name}
      active={chosen.length > 0}
      label={<span className="clipped">{summary ? `${name}: ${summary}` : name}</span>}
    >
      <Choices {...props} />
    </Popover>
  );
}
