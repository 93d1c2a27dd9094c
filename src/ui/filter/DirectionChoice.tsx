import type { ReactElement } from 'react';
import { changeFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

const DIRECTIONS = [0, 1] as const;
/** The destinations of more routes than this make no name. */
const MOST_NAMED = 3;

/** Directions go by their destinations, once the filter has few enough routes to have any. */
export function DirectionChoice(): ReactElement {
  const { filter } = usePlace();
  const routes = useOverview().routes.filter(
    ({ id }) => filter.routes.length === 0 || filter.routes.includes(id),
  );
  function nameOf(direction: number): string {
    const ends = routes.flatMap(({ directions }) => directions.filter(({ id }) => id === direction));
    const names = [...new Set(ends.map(({ towards }) => towards))];
    return names.length > 0 && names.length <= MOST_NAMED
      ? `To ${names.join(' / ')}`
      : `Direction ${direction}`;
  }
  return (
    <select
      aria-label="Direction"
      className={filter.direction === null ? 'direction clipped' : 'direction clipped active'}
      value={filter.direction ?? ''}
      onChange={(event) => changeFilter({ direction: DIRECTIONS[event.target.selectedIndex - 1] ?? null })}
    >
      <option value="">Any direction</option>
      {DIRECTIONS.map((direction) => (
        <option key={direction} value={direction}>
          {nameOf(direction)}
        </option>
      ))}
    </select>
  );
}
