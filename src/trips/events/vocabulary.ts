/** The words in which results are given. Result columns store positions in these lists. */

export const ACTIONS = ['STOPPED_AT', 'STOPPED_OR_SKIPPED', 'EN_ROUTE_TO', 'SKIPPED', 'ABANDONED'] as const;
export type Action = (typeof ACTIONS)[number];

export const BASES = ['', 'vehicle', 'reported', 'prediction', 'gps', 'interpolated'] as const;
export type Basis = (typeof BASES)[number];

export const TRIP_STATUSES = ['complete', 'partial', 'abandoned', 'canceled', 'never_started'] as const;
export type TripStatus = (typeof TRIP_STATUSES)[number];
