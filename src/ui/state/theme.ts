import { readPreference, savePreference } from './preferences';
import { createStore } from './store';

export type Theme = 'light' | 'dark';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (systemIsDark.matches ? 'dark' : 'light');

function preferredTheme(): Theme {
  const saved = readPreference('theme');
  return saved === 'light' || saved === 'dark' ? saved : systemTheme();
}

export const theme = createStore(preferredTheme());

/** Keeps the page in the chosen theme from now on. */
export function applyTheme(): void {
  const paint = (): void => void (document.documentElement.dataset.theme = theme.get());
  paint();
  theme.subscribe(paint);
  systemIsDark.addEventListener('change', () => theme.set(preferredTheme()));
}

/** Toggling back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const next = theme.get() === 'dark' ? 'light' : 'dark';
  savePreference('theme', next === systemTheme() ? null : next);
  theme.set(next);
}
