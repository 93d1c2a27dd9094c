import { useState, type ReactElement } from 'react';
import { formatBytes } from '../../base/units';
import type { StreamSummary } from '../../pipeline/api';
import { DownloadButton } from '../common/DownloadButton';
import { EmptyState } from '../common/EmptyState';
import '../common/sideList.css';
import { TextSearch } from '../filter/TextSearch';
import { navigate, usePlace } from '../state/navigation';
import { engine, useOverview } from '../state/session';
import { NO_SNAPSHOT, type SnapshotPlace } from '../state/snapshotPlace';
import { useEngineQuery } from '../state/useEngineQuery';
import { EntityDetails } from './EntityDetails';
import { EntityList } from './EntityList';
import './inspector.css';
import { Stepper } from './Stepper';
import { Tree } from './Tree';

function StreamInspector({ stream }: { stream: StreamSummary }): ReactElement {
  const { streams } = useOverview();
  const { snapshot } = usePlace();
  const { search, type, ids, index, file } = snapshot;
  const address = { stream: stream.name, time: snapshot.time ?? stream.from, file };
  const change = (part: Partial<SnapshotPlace>, replace = false): void =>
    navigate({ snapshot: { ...snapshot, stream: stream.name, ...part } }, replace);

  // A page that was turned to holds until the search or the choice changes.
  const listing = JSON.stringify([stream.name, search, type, ids, index]);
  const [turned, setTurned] = useState({ listing: '', page: 0 });
  const query = {
    ...address,
    search,
    target: { type, ids, index },
    page: turned.listing === listing ? turned.page : null,
  };
  const { value: times } = useEngineQuery(stream.name, (client) => client.snapshotTimes(stream.name));
  const {
    value: shown,
    error,
    loading,
  } = useEngineQuery(query, async (client) => ({
    ...(await client.inspect(query)),
    stream: query.stream,
  }));

  return (
    <div className="inspector" aria-busy={loading}>
      <div className="inspector-bar">
        <select
          aria-label="Stream"
          className="clipped"
          value={stream.name}
          onChange={(event) => change({ ...NO_SNAPSHOT, stream: event.target.value, time: snapshot.time })}
        >
          {streams.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {times && (
          <Stepper
            times={times}
            time={address.time}
            onChange={(time) => change({ time, file: null }, true)}
          />
        )}
        <DownloadButton
          fileName={`${stream.name}-${shown?.time}.json`}
          disabled={!shown}
          make={() => engine().snapshotJson(address)}
        >
          Download JSON
        </DownloadButton>
      </div>
      {error && (
        <EmptyState title={stream.isTable ? 'A table has no snapshots' : 'This snapshot cannot be shown'}>
          <p role={stream.isTable ? undefined : 'alert'}>{error}</p>
        </EmptyState>
      )}
      {shown && (
        <div className="inspector-body">
          <div className="entities">
            <TextSearch
              text={search}
              onChange={(text, replace) =>
                change({ search: text, type: '', ids: [], index: null, stop: null }, replace)
              }
            />
            <EntityList shown={shown} onPage={(page) => setTurned({ listing, page })} />
          </div>
          <div className="entity">
            <EntityDetails shown={shown} />
          </div>
          <section className="snapshot-head" aria-label="Snapshot header">
            <header>
              <h2>
                Snapshot <span className="hint">{formatBytes(shown.bytes)}</span>
              </h2>
              <p className="muted">{shown.file}</p>
            </header>
            <Tree value={shown.head} />
          </section>
        </div>
      )}
    </div>
  );
}

export default function InspectorView(): ReactElement {
  const { streams } = useOverview();
  const wanted = usePlace().snapshot.stream;
  const stream = wanted === null ? streams.at(0) : streams.find(({ name }) => name === wanted);
  if (stream) return <StreamInspector stream={stream} />;
  return (
    <EmptyState title={wanted === null ? 'No snapshots' : `No stream named ${wanted} is open`}>
      <p>Drop a GTFS-Realtime archive to step through its snapshots.</p>
      {streams.length > 0 && (
        <button className="button" onClick={() => navigate({ snapshot: NO_SNAPSHOT })}>
          Show {streams[0].name}
        </button>
      )}
    </EmptyState>
  );
}
