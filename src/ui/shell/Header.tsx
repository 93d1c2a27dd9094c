import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { Icon } from '../common/Icon';
import { Popover } from '../common/Popover';
import { openSettings, SettingsDialog } from '../settings/SettingsDialog';
import { navigate } from '../state/navigation';
import { HOME } from '../state/place';
import { closeAll, session } from '../state/session';
import { useStore } from '../state/store';
import { theme, toggleTheme } from '../state/theme';
import { pickFiles, pickFolder } from '../welcome/pickers';
import { TimeZonePicker } from '../settings/TimeZonePicker';
import { UrlForm } from '../welcome/UrlForm';

export function Header(): ReactElement {
  const { overview } = useStore(session);
  const dark = useStore(theme) === 'dark';
  const themeLabel = `Switch to the ${dark ? 'light' : 'dark'} theme`;

  function close(): void {
    closeAll();
    navigate(HOME);
  }

  return (
    <header className="header">
      <span className="brand">
        <img src="./icon.svg" alt="" width={24} height={24} />
        <span className={overview ? 'wide-only' : undefined}>Tripbook</span>
      </span>
      <span className="open-summary">
        {overview?.simulated ? (
          <span className="simulated">
            Simulated<span className="wide-only"> sample</span>
          </span>
        ) : (
          overview &&
          (overview.files.length === 1 ? overview.files[0].path : plural(overview.files.length, 'file'))
        )}
      </span>
      {overview && (
        <>
          <TimeZonePicker />
          <button className="button" title="Add files" onClick={pickFiles}>
            <Icon name="file" />
            <span className="wide-only">Add files</span>
          </button>
          <button className="button" title="Add a folder" onClick={pickFolder}>
            <Icon name="folder" />
            <span className="wide-only">Add a folder</span>
          </button>
          <Popover name="Add a URL" label="URL" align="end">
            <UrlForm />
          </Popover>
          <button className="button" title="Close all" onClick={close}>
            <Icon name="close" />
            <span className="wide-only">Close all</span>
          </button>
        </>
      )}
      <button className="button quiet" aria-label="Settings" title="Settings" onClick={openSettings}>
        <Icon name="settings" />
      </button>
      <SettingsDialog />
      <button className="button quiet" aria-label={themeLabel} title={themeLabel} onClick={toggleTheme}>
        <Icon name={dark ? 'sun' : 'moon'} />
      </button>
    </header>
  );
}
