/** Stands in for src/trips/days.ts under `--untimed`: runs are found and linked, but none is drafted or timed. */
import type { workByDay as working } from '../../src/trips/days';

export const workByDay: typeof working = () => Promise.resolve();
