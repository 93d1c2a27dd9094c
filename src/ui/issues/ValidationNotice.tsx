import type { ReactElement } from 'react';
import { configure, useOverview } from '../state/session';

/** Without this, a feed that was not checked would look faultless. */
export function ValidationNotice(): ReactElement | null {
  const { validated } = useOverview();
  if (validated) return null;
  return (
    <div className="validation-off">
      <p>Validation is off, so only files that could not be read are reported.</p>
      <button className="button" onClick={() => configure({ validate: true })}>
        Turn it on
      </button>
    </div>
  );
}
