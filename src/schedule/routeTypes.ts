/** Modes of transport, under transport-validator's names, for the basic and the extended route types. */

export const MODES = [
  'tramway',
  'subway',
  'rail',
  'bus',
  'ferry',
  'cable_car',
  'gondola',
  'funicular',
  'coach',
  'air',
  'taxi',
  'other',
] as const;
export type Mode = (typeof MODES)[number];

const BASIC: Record<number, Mode> = {
  0: 'tramway',
  1: 'subway',
  2: 'rail',
  3: 'bus',
  4: 'ferry',
  5: 'cable_car',
  6: 'gondola',
  7: 'funicular',
  11: 'bus',
  12: 'subway',
};

/** By hundreds. */
const EXTENDED: Record<number, Mode> = {
  1: 'rail',
  2: 'coach',
  3: 'rail',
  4: 'subway',
  5: 'subway',
  6: 'subway',
  7: 'bus',
  8: 'bus',
  9: 'tramway',
  10: 'ferry',
  11: 'air',
  12: 'ferry',
  13: 'gondola',
  14: 'funicular',
  15: 'taxi',
  16: 'other',
  17: 'other',
};

/** `undefined` for a number that is no route type. */
export function modeOf(routeType: number): Mode | undefined {
  return Number.isInteger(routeType)
    ? (BASIC[routeType] ?? EXTENDED[Math.floor(routeType / 100)])
    : undefined;
}
