import { useEffect, useState, type ReactElement } from 'react';
import { Icon } from '../common/Icon';
import { changeFilter, usePlace } from '../state/navigation';

/** A search reads every row, so it waits for a pause in typing. */
const PAUSE_MS = 200;

export function TextSearch(): ReactElement {
  const { text } = usePlace().filter;
  const [draft, setDraft] = useState<string | null>(null);
  useEffect(() => {
    if (draft === null) return undefined;
    const timer = setTimeout(() => {
      changeFilter({ text: draft }, text !== '' && draft !== '');
      setDraft(null);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft, text]);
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
