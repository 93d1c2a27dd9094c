import type { ReactElement } from 'react';
import { formatDuration } from '../../base/time';
import type { EntitySummary, SnapshotAddress, SnapshotWindow } from '../../pipeline/api/inspector';
import { EmptyState } from '../common/EmptyState';
import { sentenceCase } from '../common/format';
import { linkTo, usePlace } from '../state/navigation';
import { NO_SNAPSHOT } from '../state/snapshotPlace';
import { useEngineQuery } from '../state/useEngineQuery';
import { entityName } from './EntityList';
import { targetOf } from './places';
import { Tree } from './Tree';

function Counterparts({
  address,
  entity,
}: {
  address: SnapshotAddress;
  entity: EntitySummary;
}): ReactElement {
  const place = usePlace();
  const { value, error, loading } = useEngineQuery([address, entity], (engine) =>
    engine.counterparts(address, entity),
  );
  const noun = entity.kind === 'vehicle' ? 'trip update' : 'vehicle position';
  if (loading || !value?.length)
    return <p className="muted">{loading ? '…' : (error ?? `No ${noun} matches it at this time.`)}</p>;
  return (
    <ul>
      {value.map(({ stream, time, entity: other }) => {
        const apart = time - address.time;
        return (
          <li key={`${stream} ${other.index}`}>
            <a
              href={linkTo(place, 'inspector', {
                snapshot: { ...NO_SNAPSHOT, stream, time, ...targetOf(other) },
              })}
            >
              {sentenceCase(noun)} {entityName(other)}
            </a>
            <span className="muted">
              {stream !== address.stream && ` in ${stream}`}
              {apart !== 0 && `, ${formatDuration(Math.abs(apart))} ${apart < 0 ? 'earlier' : 'later'}`}
              {other.trip &&
                entity.trip &&
                other.trip !== entity.trip &&
                ` (same vehicle, on trip ${other.trip})`}
            </span>
          </li>
        );
      })}
    </ul>
  );
}

export function EntityDetails({ shown }: { shown: SnapshotWindow & SnapshotAddress }): ReactElement {
  const place = usePlace();
  const { selected, lastSeen, stream, time, file } = shown;
  const { ids, stop } = place.snapshot;
  if (!selected) {
    if (ids.length === 0)
      return (
        <EmptyState title="No entities">
          <p>{shown.entityCount === 0 ? 'This snapshot is empty.' : 'Nothing matches the search.'}</p>
        </EmptyState>
      );
    return (
      <EmptyState title="Not in this snapshot">
        <p>No entity here names {ids.join(' or ')}.</p>
        {lastSeen !== null && (
          <a
            href={linkTo(place, 'inspector', { snapshot: { ...place.snapshot, time: lastSeen, file: null } })}
          >
            See it in the snapshot before
          </a>
        )}
      </EmptyState>
    );
  }
  const { summary, tree } = selected;
  const calls = tree.trip_update?.stop_time_update;
  return (
    <section aria-label="Selected entity">
      <header>
        <h2>
          <span className="muted">{sentenceCase(summary.kind)}</span> {entityName(summary)}
        </h2>
        {['trip_update', 'vehicle'].includes(summary.kind) && (
          <Counterparts address={{ stream, time, file }} entity={summary} />
        )}
        {stop && calls && !calls.some((call) => call.stop_id === stop) && (
          <p className="muted">
            No stop time update here names stop {stop}. Stops usually leave the list once they are passed.
          </p>
        )}
      </header>
      <Tree key={entityName(summary)} value={tree} stop={stop} />
    </section>
  );
}
