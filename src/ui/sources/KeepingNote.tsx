import type { ReactElement } from 'react';
import { WORKSPACE_FILE } from '../../pipeline/api';
import { DownloadButton } from '../common/DownloadButton';
import { forgetKept, keeping } from '../state/keptWorkspace';
import { engine, useOverview } from '../state/session';
import { useStore } from '../state/store';

/** Says whether what is open would survive a reload. */
export function KeepingNote(): ReactElement | null {
  const { kept, failure } = useStore(keeping);
  if (useOverview().simulated || (!kept && !failure)) return null;
  return (
    <p className="full keeping-note hint" role={failure ? 'alert' : undefined} data-testid="keeping">
      <span>
        {failure
          ? `This browser could not keep the workspace (${failure}). Nothing that is open is lost: save it as a file.`
          : 'A copy of the workspace is kept in this browser.'}
      </span>
      <DownloadButton fileName={WORKSPACE_FILE} make={() => engine().download(WORKSPACE_FILE)}>
        Save workspace
      </DownloadButton>
      {kept && (
        <button className="button" onClick={() => void forgetKept()}>
          Forget the copy
        </button>
      )}
    </p>
  );
}
