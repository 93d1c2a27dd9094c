import type { ReactElement } from 'react';
import { Icon } from '../common/Icon';
import { useDraft } from '../common/useDraft';
import './filter.css';

/** A search reads every row, so it waits for a pause in typing. */
const PAUSE_MS = 200;

interface Props {
  text: string;
  /** `replace` is set while one search is being refined, which should be one step of Back. */
  onChange(text: string, replace: boolean): void;
}

export function TextSearch({ text, onChange }: Props): ReactElement {
  const [draft, setDraft] = useDraft<string>(PAUSE_MS, (next) => onChange(next, text !== '' && next !== ''));
  return (
    <label className="text-search">
      <Icon name="search" />
      <input
        type="search"
        aria-label="Search"
        placeholder="Search any text"
        value={draft ?? text}
        onChange={(event) => setDraft(event.target.value)}
      />
    </label>
  );
}
