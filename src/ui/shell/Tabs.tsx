import type { ReactElement } from 'react';
import { formatCount } from '../../base/units';
import type { Overview } from '../../pipeline/api';
import { Icon } from '../common/Icon';
import { linkTo, usePlace } from '../state/navigation';
import { VIEWS, type View } from '../views';

export function Tabs({ overview, current }: { overview: Overview; current: View }): ReactElement {
  const place = usePlace();
  return (
    <nav className="tabs" aria-label="Views">
      {VIEWS.filter((view) => view === current || (view.applies?.(overview) ?? true)).map((view) => (
        <a
          key={view.id}
          href={linkTo(place, view.id)}
          className={view.startsGroup ? 'group-start' : undefined}
          aria-current={view === current ? 'page' : undefined}
        >
          <Icon name={view.icon} />
          {view.title}
          {view.count && <span className="count">{formatCount(view.count(overview))}</span>}
        </a>
      ))}
    </nav>
  );
}
