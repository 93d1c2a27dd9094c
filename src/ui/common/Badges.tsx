import type { ReactElement } from 'react';
import { useOverview } from '../state/session';
import { sentenceCase } from './format';
import { TERMS } from './vocabulary';

/** An action, status or severity. The word carries the meaning; the colour only helps. */
export function TermBadge({ term }: { term: string }): ReactElement {
  return (
    <span className="term" data-tone={TERMS[term]?.tone ?? 'grey'} title={TERMS[term]?.meaning}>
      {sentenceCase(term)}
    </span>
  );
}

/** Black or white, whichever contrasts more with a colour of six hex digits. */
function inkOn(hex: string): string {
  const [red, green, blue] = [0, 2, 4].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 ? '#000' : '#fff';
}

export function RouteBadge({ id, color }: { id: string; color?: string }): ReactElement {
  const route = useOverview().routes.find((candidate) => candidate.id === id);
  const hex = /^#?([\da-f]{6})$/i.exec(color ?? route?.color ?? '')?.[1];
  return (
    <span
      className="route"
      title={route?.name ? `${route.name} (route_id ${id})` : undefined}
      style={hex ? { background: `#${hex}`, color: inkOn(hex) } : undefined}
    >
      {route?.shortName || id}
    </span>
  );
}
