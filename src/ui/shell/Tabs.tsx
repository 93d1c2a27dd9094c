import type { ReactElement } from 'react';
import { formatCount } from '../../base/units';
import type { Overview } from '../../pipeline/api';
import { Icon } from '../common/Icon';
import { linkTo, usePlace } from '../state/navigation';
import { SECTIONS, type View } from '../views';

export function Tabs({ overview, current }: { overview: Overview; current: View }): ReactElement {
  const place = usePlace();
  const section = SECTIONS.find(({ views }) => views.includes(current))!;
  const offered = section.views.filter((view) => view === current || (view.applies?.(overview) ?? true));
  return (
    <nav className="tabs" aria-label="Views">
      <div role="group" aria-label="Sections" className="sections">
        {SECTIONS.map(({ title, icon, views }) => (
          <a
            key={title}
            href={linkTo(place, views[0].id)}
            aria-current={views === section.views ? views.length > 1 || 'page' : undefined}
          >
            <Icon name={icon} />
            {title}
          </a>
        ))}
      </div>
      {offered.length > 1 && (
        <div role="group" aria-label={section.title} className="section-views">
          {offered.map((view) => (
            <a
              key={view.id}
              href={linkTo(place, view.id)}
              aria-current={view === current ? 'page' : undefined}
            >
              {view.title}
              {view.count && <span className="count">{formatCount(view.count(overview))}</span>}
            </a>
          ))}
        </div>
      )}
    </nav>
  );
}
