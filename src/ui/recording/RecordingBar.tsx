import { type ReactElement, useState } from 'react';
import { sumOf } from '../../base/collections';
import { parseHeader } from '../../base/download';
import { formatBytes, plural } from '../../base/units';
import { fileNameIn } from '../../base/url';
import { DownloadButton } from '../common/DownloadButton';
import { Icon } from '../common/Icon';
import { useStore } from '../state/store';
import {
  discard,
  dismiss,
  pollEvery,
  record,
  type Recording,
  recording,
  resume,
  stop,
  zipRecording,
} from './recorder';
import './recording.css';
import { isShown, showAll } from './showing';

const INTERVALS = [5, 10, 15, 30, 60];

function Dismiss({ what }: { what: 'offer' | 'refusal' }): ReactElement {
  return (
    <button className="button quiet" aria-label="Dismiss" onClick={() => dismiss(what)}>
      <Icon name="close" />
    </button>
  );
}

function KeyForm({ address }: { address: string }): ReactElement {
  const [line, setLine] = useState('');
  const header = parseHeader(line);
  return (
    <form
      className="url-form"
      onSubmit={(event) => {
        event.preventDefault();
        if (header) record({ address }, [header]);
      }}
    >
      <input
        aria-label="Header with the key"
        placeholder="x-api-key: your key"
        autoComplete="off"
        spellCheck={false}
        value={line}
        onChange={({ target }) => setLine(target.value)}
      />
      <button className="button" disabled={!header}>
        Send this header
      </button>
    </form>
  );
}

function Refusal({ text, command, wantsKey, address }: NonNullable<Recording['refusal']>): ReactElement {
  return (
    <div className="notice refusal" role="alert">
      <Icon name="warning" />
      <div className="stack">
        <p>{text}</p>
        {command && <code>{command}</code>}
        {command?.includes('…') && (
          <p>The parts shown as “…” may hold a key. Put them back before you run it.</p>
        )}
        {wantsKey && address && <KeyForm address={address} />}
      </div>
      <Dismiss what="refusal" />
    </div>
  );
}

function Discard(): ReactElement {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <button
      className="button"
      onClick={isAsking ? discard : () => setIsAsking(true)}
      onBlur={() => setIsAsking(false)}
    >
      {isAsking ? 'Discard for good' : 'Discard'}
    </button>
  );
}

function Controls({ feeds, every, isRunning, snapshots, troubles }: Recording): ReactElement {
  const shown = useStore(isShown);
  const names = feeds.map(({ name }) => name);
  const size = formatBytes(sumOf(snapshots, ({ blob }) => blob.size));
  return (
    <section className="notice calm recording" aria-label="Recording">
      <p>
        <strong className="term" data-tone={isRunning ? 'red' : 'grey'}>
          {isRunning ? 'Recording' : 'Recorded'}
        </strong>{' '}
        {names.length > 0 && `${names.join(', ')} · `}
        {plural(snapshots.length, 'snapshot')} · {size}, kept in this browser
      </p>
      {isRunning && (
        <select
          aria-label="How often to ask"
          value={every}
          onChange={({ target }) => pollEvery(Number(target.value))}
        >
          {INTERVALS.map((seconds) => (
            <option key={seconds} value={seconds}>
              Every {seconds} s
            </option>
          ))}
        </select>
      )}
      {!shown && snapshots.length > 0 && (
        <button className="button" onClick={() => showAll(snapshots)}>
          Open
        </button>
      )}
      {feeds.length > 0 && (
        <button className="button" onClick={isRunning ? stop : resume}>
          <Icon name={isRunning ? 'pause' : 'play'} />
          {isRunning ? 'Stop' : 'Resume'}
        </button>
      )}
      {snapshots.length > 0 && (
        <DownloadButton fileName="recording.zip" make={zipRecording}>
          Save as zip
        </DownloadButton>
      )}
      {!isRunning && <Discard />}
      <div className="troubles" aria-live="polite">
        {names.map(
          (name) =>
            Object.hasOwn(troubles, name) &&
            troubles[name] && (
              <p key={name}>
                <Icon name="warning" /> {name}: {troubles[name]}
              </p>
            ),
        )}
      </div>
    </section>
  );
}

export default function RecordingBar(): ReactElement {
  const current = useStore(recording);
  const { offer, refusal, feeds, snapshots } = current;
  return (
    <>
      {offer && (
        <section className="notice calm" aria-label="Live feed">
          <p>
            {fileNameIn(new URL(offer.address))} is one moment of a live feed. Stop events need many, so
            record it for a while.
          </p>
          <button className="button primary" onClick={() => record(offer)}>
            Record
          </button>
          <Dismiss what="offer" />
        </section>
      )}
      {feeds.length + snapshots.length > 0 && <Controls {...current} />}
      {refusal && <Refusal {...refusal} />}
    </>
  );
}
