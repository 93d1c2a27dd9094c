import { type ReactElement, type ReactNode, use } from 'react';
import { navigate, usePlace } from '../state/navigation';
import { HasPanels } from '../state/panels';
import './stops.css';

interface Props {
  id: string;
  children?: ReactNode;
  /** In a grid, which is one stop of the Tab key. */
  inGrid?: boolean;
}

/** Selects a stop, and goes to the map from a view that has no place for its panel. */
export function StopLink({ id, children = id, inGrid }: Props): ReactElement {
  const { stop } = usePlace();
  const hasPanel = use(HasPanels);
  return (
    <button
      className="stop-link"
      title={`Show stop ${id}`}
      tabIndex={inGrid ? -1 : undefined}
      data-selected={stop === id}
      onClick={(event) => {
        event.stopPropagation();
        navigate({ stop: id, issue: null, ...(!hasPanel && { view: 'map', sort: undefined }) });
      }}
    >
      {children}
    </button>
  );
}
