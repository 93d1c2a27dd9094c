import type { ReactElement } from 'react';
import { localIso, machineTimeZone } from '../../base/time';
import { formatBytes } from '../../base/units';
import { forgetKept, keeping, reopenKept } from '../state/keptWorkspace';
import { useStore } from '../state/store';

const NAMES_SHOWN = 3;

export function KeptOffer(): ReactElement | null {
  const { kept } = useStore(keeping);
  if (!kept) return null;
  const more = kept.files.length - NAMES_SHOWN;
  const when = localIso(kept.savedAt, machineTimeZone()).slice(0, 16).replace('T', ' ');
  return (
    <section className="card kept-offer" aria-labelledby="kept-title">
      <div>
        <h2 id="kept-title">Your last workspace is kept in this browser</h2>
        <p className="muted">
          {kept.files.slice(0, NAMES_SHOWN).join(', ')}
          {more > 0 && ` and ${more} more`} · {when} · {formatBytes(kept.blob.size)}
        </p>
      </div>
      <button className="button primary" onClick={() => reopenKept(kept)}>
        Reopen
      </button>
      <button className="button" onClick={() => void forgetKept()}>
        Forget it
      </button>
    </section>
  );
}
