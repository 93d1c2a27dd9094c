/** What each kind of vehicle can do, and what it usually does until a day's runs show otherwise. */
import { median } from '../../base/statistics';
import type { Mode } from '../../schedule/routeTypes';
import type { Path } from '../paths/path';

/** Metres and seconds. */
export interface Handling {
  /** The most that it keeps up from one stop to the next, and its speed between stops on an ordinary run. */
  topSpeed: number;
  cruise: number;
  /** Of speeding up and braking: the usual rate, and for a vehicle that stops everywhere the highest. */
  rate: number;
  topRate: number;
  /** The share of its calls at which it comes to a stand, and for how long it usually does. */
  stopShare: number;
  dwell: number;
  /** It is held by a light or a signal once in this distance, for this long on average. */
  holdSpacing: number;
  hold: number;
  /** How far from a stop's coordinates it may come to a stand. */
  berth: number;
}

const KMH = 1 / 3.6;

const BUS: Handling = {
  topSpeed: 110 * KMH,
  cruise: 36 * KMH,
  rate: 1,
  topRate: Infinity,
  stopShare: 0.45,
  dwell: 9,
  holdSpacing: 800,
  hold: 22,
  berth: 40,
};
const TRAM: Handling = { ...BUS, stopShare: 0.9, dwell: 18, berth: 60 };
/** With nothing to say that it stops, one time for a stop stays one time. */
const UNKNOWN: Handling = { ...TRAM, stopShare: BUS.stopShare };
const METRO: Handling = {
  topSpeed: 110 * KMH,
  cruise: 50 * KMH,
  rate: 0.8,
  topRate: 1.3,
  stopShare: 0.98,
  dwell: 30,
  holdSpacing: 8000,
  hold: 45,
  berth: 150,
};
const TRAIN: Handling = {
  ...METRO,
  topSpeed: 350 * KMH,
  cruise: 80 * KMH,
  rate: 0.6,
  dwell: 45,
  holdSpacing: 30_000,
  hold: 90,
  berth: 250,
};
const FERRY: Handling = { ...TRAIN, topSpeed: 90 * KMH, cruise: 25 * KMH, rate: 0.1, dwell: 120 };

const BY_MODE: Partial<Record<Mode, Handling>> = {
  bus: BUS,
  taxi: BUS,
  coach: { ...BUS, topSpeed: 130 * KMH, cruise: 70 * KMH, stopShare: 0.8, dwell: 30 },
  tramway: TRAM,
  cable_car: TRAM,
  subway: METRO,
  gondola: METRO,
  funicular: METRO,
  rail: TRAIN,
  ferry: FERRY,
  air: { ...TRAIN, topSpeed: 1100 * KMH },
};

/** Metres between stops beyond which a line of unknown mode is taken for a metro, and for a railway. */
const METRO_SPACING = 600;
const RAILWAY_SPACING = 3000;

export function handlingOf(mode: Mode | undefined, path: Path | undefined): Handling {
  const known = mode && BY_MODE[mode];
  if (known) return known;
  const spacing = median(path?.gaps ?? []);
  return spacing > RAILWAY_SPACING
    ? TRAIN
    : spacing > METRO_SPACING
      ? METRO
      : Number.isNaN(spacing)
        ? UNKNOWN
        : BUS;
}

/** Seconds to cover some metres from a stand, or to a stand, with no more than this speed. */
export function secondsFromStand(metres: number, speed: number, rate: number): number {
  return metres < (speed * speed) / (2 * rate)
    ? Math.sqrt((2 * metres) / rate)
    : metres / speed + speed / (2 * rate);
}
