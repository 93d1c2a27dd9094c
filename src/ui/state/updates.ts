/** Installs the service worker that keeps the app offline, and takes a new version only when asked. */
import { createStore } from './store';

/** A new version that is fetched and waits to take over. */
export const waitingUpdate = createStore<ServiceWorker | null>(null);

const TAB_LOCK = `tripbook-tab ${new URL('.', location.href).pathname}`;
const CHECK_EVERY_MS = 60 * 60 * 1000;

export async function keepOffline(): Promise<void> {
  // Both are missing on plain http, where the app works online only.
  if (!('serviceWorker' in navigator && 'locks' in navigator)) return;
  void navigator.locks.request(TAB_LOCK, { mode: 'shared' }, () => new Promise(() => undefined));
  const registration = await navigator.serviceWorker.register('./sw.js');
  const offer = (): void => waitingUpdate.set(registration.active && registration.waiting);
  const watch = (): void => registration.installing?.addEventListener('statechange', offer);
  registration.addEventListener('updatefound', watch);
  watch();
  offer();
  setInterval(() => void registration.update().catch(() => undefined), CHECK_EVERY_MS);
}

/** Gives false while another tab is open, as the update would remove code that it has yet to load. */
export async function takeUpdate(update: ServiceWorker): Promise<boolean> {
  const { held = [] } = await navigator.locks.query();
  if (held.filter(({ name }) => name === TAB_LOCK).length > 1) return false;
  update.addEventListener('statechange', () => update.state === 'activated' && location.reload());
  update.postMessage({ type: 'SKIP_WAITING' });
  return true;
}
