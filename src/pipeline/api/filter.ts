import type { Action } from '../../trips/events/vocabulary';

/** Unix seconds, both ends included. */
export interface TimeSpan {
  from: number;
  to: number;
}

/** The filter that all views share. An empty part lets everything through. */
export interface Filter {
  routes: string[];
  direction: 0 | 1 | null;
  stops: string[];
  from: number | null;
  to: number | null;
  actions: Action[];
  /** Looked for in every text column, ignoring case. */
  text: string;
}

export const NO_FILTER: Filter = {
  routes: [],
  direction: null,
  stops: [],
  from: null,
  to: null,
  actions: [],
  text: '',
};
