import { NO_FILTER, type Filter } from '../../pipeline/api';
import { formatPlace, parsePlace, type Place } from './place';
import { createStore, useStore } from './store';

const place = createStore(parsePlace(location.hash));
window.addEventListener('hashchange', () => place.set(parsePlace(location.hash)));

export const usePlace = (): Place => useStore(place);

/** `replace` keeps a run of small changes, such as typing, to one step of Back. */
export function navigate(change: Partial<Place>, replace = false): void {
  const hash = formatPlace({ ...place.get(), ...change });
  if (hash === location.hash) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', hash);
  place.set(parsePlace(hash));
}

export function changeFilter(change: Partial<Filter>, replace = false): void {
  navigate({ filter: { ...place.get().filter, ...change } }, replace);
}

/** The table then has other columns, so its order is dropped. */
export function changeMeasures(
  change: Partial<Place['measures']>,
  also: Partial<Place> = {},
  replace = false,
): void {
  navigate({ measures: { ...place.get().measures, ...change }, sort: undefined, ...also }, replace);
}

export const clearFilter = (): void =>
  navigate({ filter: NO_FILTER, severity: null, source: null, category: null, effect: null });

/** The address of another view, with the filter and selection kept. */
export function linkTo(from: Place, view: string, change: Partial<Place> = {}): string {
  return formatPlace({ ...from, view, sort: undefined, ...change });
}
