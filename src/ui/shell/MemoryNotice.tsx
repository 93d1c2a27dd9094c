import type { ReactElement } from 'react';
import { type Overview, WORKSPACE_FILE } from '../../pipeline/api';
import { DownloadButton } from '../common/DownloadButton';
import { Icon } from '../common/Icon';
import { engine } from '../state/session';

export function MemoryNotice({ overview }: { overview: Overview }): ReactElement | null {
  if (!overview.issues.some((rule) => rule.code === 'MemoryLimit')) return null;
  return (
    <div className="notice" role="alert">
      <Icon name="warning" />
      <p>
        This tab is near its memory limit, so not every file was read. What was read is here, and Issues names
        the first file left out. Save it, then open the rest in a new tab.
      </p>
      <DownloadButton fileName={WORKSPACE_FILE} make={() => engine().download(WORKSPACE_FILE)}>
        Save workspace
      </DownloadButton>
    </div>
  );
}
