import type { ReactElement } from 'react';

/** In a tab of its own, as leaving the page would close what is open. */
export function LicensesLink(): ReactElement {
  return (
    <a href="licenses.md" target="_blank">
      Open-source licences
    </a>
  );
}
