import { useEffect, useRef, type ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { ENTITIES_PER_PAGE, type EntitySummary, type SnapshotWindow } from '../../pipeline/api/inspector';
import { RouteBadge } from '../common/Badges';
import { sentenceCase } from '../common/format';
import { Icon } from '../common/Icon';
import { linkTo, usePlace } from '../state/navigation';
import { targetOf } from './places';

export const entityName = (entity: EntitySummary): string =>
  entity.headline || (targetOf(entity).ids[0] ?? `Entity ${entity.index + 1}`);

export function EntityList({
  shown,
  onPage,
}: {
  shown: SnapshotWindow;
  onPage(page: number): void;
}): ReactElement {
  const place = usePlace();
  const { entities, matches, entityCount, page, selected } = shown;
  const list = useRef<HTMLElement>(null);
  const chosen = selected?.summary.index;
  useEffect(() => {
    (list.current?.querySelector('[aria-current=true]') ?? list.current?.firstElementChild)?.scrollIntoView({
      block: 'nearest',
    });
  }, [chosen, page]);
  const start = page * ENTITIES_PER_PAGE;
  const paged = matches > ENTITIES_PER_PAGE;
  return (
    <>
      <nav ref={list} className="side-list" aria-label="Entities">
        {entities.map((entity) => (
          <a
            key={entity.index}
            href={linkTo(place, 'inspector', {
              snapshot: { ...place.snapshot, ...targetOf(entity), stop: null },
            })}
            aria-current={entity.index === chosen}
            title={entityName(entity)}
          >
            {entity.route && <RouteBadge id={entity.route} />}
            <span className="clipped">{entityName(entity)}</span>
            <span className="hint">{sentenceCase(entity.kind)}</span>
          </a>
        ))}
      </nav>
      <footer>
        <p className="hint" role="status" data-testid="entity-count">
          {paged && `${formatCount(start + 1)}–${formatCount(start + entities.length)} of `}
          {matches < entityCount && `${formatCount(matches)} found in `}
          {formatCount(entityCount)} {entityCount === 1 ? 'entity' : 'entities'}
        </p>
        {paged && (
          <>
            <button
              className="button quiet"
              aria-label="Previous entities"
              disabled={page === 0}
              onClick={() => onPage(page - 1)}
            >
              <Icon name="left" />
            </button>
            <button
              className="button quiet"
              aria-label="Next entities"
              disabled={start + entities.length >= matches}
              onClick={() => onPage(page + 1)}
            >
              <Icon name="right" />
            </button>
          </>
        )}
      </footer>
    </>
  );
}
