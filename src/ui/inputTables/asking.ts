import { createStore } from '../state/store';

/** The header whose columns the user has asked to see. */
export const shownHeader = createStore<string | null>(null);
