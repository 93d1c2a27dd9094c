import type { ReactElement } from 'react';

interface Props<Id extends string> {
  name: string;
  /** Each one's label, by its ID. */
  choices: [id: Id, label: string][];
  chosen: Id;
  onChange(id: Id): void;
}

/** A few buttons, of which one is pressed. */
export function Toggles<Id extends string>({ name, choices, chosen, onChange }: Props<Id>): ReactElement {
  return (
    <div role="group" aria-label={name} className="toggles">
      {choices.map(([id, label]) => (
        <button
          key={id}
          className={id === chosen ? 'button active' : 'button'}
          aria-pressed={id === chosen}
          onClick={() => onChange(id)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
