/** Small choices that outlast the tab. Where storage is refused, they last until it closes. */

export function readPreference(name: string): string | null {
  try {
    return localStorage.getItem(`tripbook.${name}`);
  } catch {
    return null;
  }
}

export function savePreference(name: string, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(`tripbook.${name}`);
    else localStorage.setItem(`tripbook.${name}`, value);
  } catch {
    // The choice still holds on this page.
  }
}
