import { type ReactElement, useState } from 'react';
import { Icon } from '../common/Icon';
import { session } from '../state/session';
import { useStore } from '../state/store';
import { takeUpdate, waitingUpdate } from '../state/updates';

export function UpdateNotice(): ReactElement | null {
  const update = useStore(waitingUpdate);
  const hasWork = useStore(session).state !== 'empty';
  const [hasOtherTabs, setHasOtherTabs] = useState(false);
  if (!update) return null;
  return (
    <div className="notice calm" role="status">
      <Icon name="download" />
      <p>
        A new version of Tripbook is ready.{' '}
        {hasWork
          ? 'You can update once you close what is open. Otherwise it starts on your next visit.'
          : hasOtherTabs && 'Close its other tabs first.'}
      </p>
      {!hasWork && (
        <button className="button" onClick={async () => setHasOtherTabs(!(await takeUpdate(update)))}>
          Update
        </button>
      )}
      <button className="button quiet" onClick={() => waitingUpdate.set(null)}>
        Later
      </button>
    </div>
  );
}
