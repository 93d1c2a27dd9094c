/** Every measure and grouping. `catalogue.ts` says what each is, apart so that the first screen need not load it. */

export const MEASURES = [
  'headway',
  'bunching',
  'wait',
  'run',
  'dwell',
  'trip_time',
  'travel',
  'punctuality',
  'trips_run',
] as const;
export type MeasureName = (typeof MEASURES)[number];

export const GROUPINGS = ['route', 'direction', 'stop', 'segment', 'hour', 'day', 'weekday'] as const;
export type Grouping = (typeof GROUPINGS)[number];

/** How many seconds early and late are still on time, unless the user says otherwise. */
export const USUAL_LIMITS = { early: 60, late: 300 };
