/** The simulations that accuracy is measured on, for the tests and for `npm run accuracy`. */
import type { FeedStyleName, SimulationOptions } from './options';
import type { Accuracy } from './score';
import type { Simulation } from './simulate';
import { zipSchedule } from './zip';

export type Figure = Exclude<keyof Accuracy, 'counts' | 'misses'>;

export interface AccuracyCase {
  name: string;
  options: SimulationOptions & { style: FeedStyleName };
  /** Whether the schedule is opened along with the snapshots. */
  withSchedule: boolean;
  targets: Partial<Record<Figure, number>>;
}

/** Buses drive past stops and wait at lights. Trains do neither. */
const STREET = { passing: 0.35, lights: 0.35 };

/** Two hours across midnight, with the default 30 s snapshots, loop, gaps in stop_sequence and GPS noise. */
function styleCase(
  name: string,
  options: AccuracyCase['options'],
  medianArrivalError?: number,
): AccuracyCase {
  return {
    name,
    options: { seed: 21, ...(['nyct', 'blocks', 'dated'].includes(options.style) ? {} : STREET), ...options },
    withSchedule: true,
    targets: { found: 0.98, invented: 0.005, onePiece: 0.98, windowsOverlapping: 0.95, medianArrivalError },
  };
}

export const STYLE_CASES: AccuracyCase[] = [
  styleCase('NYCT style', { style: 'nyct' }),
  styleCase('Remaining stops, with vehicles', { style: 'plain' }),
  styleCase('Past stops kept', { style: 'kept' }, 1),
  styleCase('Only the stop just passed', { style: 'passed' }),
  styleCase('Only the next stop', { style: 'next' }),
  styleCase('Delays only', { style: 'delays' }, 10),
  styleCase('Sparse delays by stop_sequence', { style: 'delaysSparse', faults: { skippedStops: 0.1 } }, 10),
  styleCase('Trip-level delay only', { style: 'tripDelay' }, 10),
  styleCase('Stop and status only', { style: 'status' }),
  styleCase('GPS only', { style: 'gps' }, 10),
  styleCase('GPS only, no shapes', { style: 'gps', shapes: false }, 10),
  styleCase('DIFFERENTIAL', { style: 'differential' }),
  styleCase('Updates and positions apart', { style: 'separate' }),
  styleCase('No trip_id, past stops kept', { style: 'nameless' }, 1),
  styleCase('Reports dated by what changed', { style: 'dated' }, 1),
  styleCase('STOPPED_AT whenever a stop is near', { style: 'nearby' }, 10),
  styleCase('STOPPED_AT while on the station’s track', { style: 'blocks' }),
  styleCase('Predictions by the minute', { style: 'rounded' }),
];

const COMMON_FAULTS = { renamed: 0.1, missing: 0.1, vanishing: 0.05, corrupt: 0.01 };
const OTHER_FAULTS = {
  cancelled: 0.03,
  skippedStops: 0.05,
  rerouted: 0.05,
  steppingBack: 0.1,
  sharedId: 0.05,
  reusedId: 0.05,
  lingering: 0.2,
  outages: 0.003,
};

const FAULTY_FEEDS: Record<string, AccuracyCase['options']> = {
  'NYCT style': { style: 'nyct' },
  'With vehicle entities': { style: 'plain' },
  'With vehicle IDs only': { style: 'plain', vehicleEntities: false },
  'With no word of vehicles': { style: 'plain', vehicleEntities: false, vehicleDescriptors: false },
};

export const FAULT_CASES = Object.entries(FAULTY_FEEDS).flatMap(([name, feed]): AccuracyCase[] => {
  const options = { ...feed, duration: 4 * 3600, startTime: 22 * 3600 };
  return [
    {
      name: `${name}, common faults`,
      options: { ...options, seed: 11, faults: COMMON_FAULTS },
      withSchedule: false,
      targets: {
        found: 0.99,
        invented: 0.005,
        onePiece: 0.98,
        windowsOverlapping: 0.99,
        medianArrivalError: 5,
      },
    },
    {
      name: `${name}, every fault`,
      options: { ...options, seed: 12, faults: { ...COMMON_FAULTS, ...OTHER_FAULTS } },
      withSchedule: false,
      targets: { found: 0.98, invented: 0.01, onePiece: 0.95, windowsOverlapping: 0.98 },
    },
  ];
});

export const ACCURACY_CASES = [...STYLE_CASES, ...FAULT_CASES];

/** Says of each figure that misses its target by how much. NaN misses any. */
export function shortfalls(accuracy: Accuracy, { targets }: AccuracyCase): string[] {
  return (Object.keys(targets) as Figure[]).flatMap((figure) => {
    const [value, target] = [accuracy[figure], targets[figure]];
    if (target === undefined) return [];
    const isCeiling = figure === 'invented' || figure === 'medianArrivalError';
    if (isCeiling ? value <= target : value >= target) return [];
    return [`${figure} is ${value.toFixed(4)}, not at ${isCeiling ? 'most' : 'least'} ${target}`];
  });
}

export function filesToOpen(simulation: Simulation, withSchedule: boolean): { path: string; blob: Blob }[] {
  const files = Array.from(simulation.snapshots(), ({ name, bytes }) => ({
    path: name,
    blob: new Blob([bytes as Uint8Array<ArrayBuffer>]),
  }));
  return withSchedule ? [...files, { path: 'schedule.zip', blob: zipSchedule(simulation) }] : files;
}
