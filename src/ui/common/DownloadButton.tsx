import { useState, type ComponentProps, type ReactElement } from 'react';
import { messageOf } from '../../base/errors';
import { showError } from '../state/session';
import { Icon } from './Icon';

/** Long enough for the browser to have begun reading the blob. */
const URL_LIFE_MS = 60_000;

interface Props extends ComponentProps<'button'> {
  fileName: string;
  make(): Promise<Blob>;
}

export function DownloadButton({ fileName, make, children, ...rest }: Props): ReactElement {
  const [busy, setBusy] = useState(false);

  async function download(): Promise<void> {
    if (busy) return;
    setBusy(true);
    try {
      const link = document.createElement('a');
      link.href = URL.createObjectURL(await make());
      link.download = fileName;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFE_MS);
    } catch (error) {
      showError(`${fileName} could not be written: ${messageOf(error)}`);
    }
    setBusy(false);
  }

  return (
    <button className="button" aria-busy={busy} onClick={download} {...rest}>
      {busy ? <span className="spinner" /> : <Icon name="download" />}
      {children}
    </button>
  );
}
