/** Each is described where it is written, in feeds/. */
export const STYLE_NAMES = [
  'nyct',
  'plain',
  'kept',
  'passed',
  'next',
  'delays',
  'delaysSparse',
  'tripDelay',
  'status',
  'gps',
  'differential',
  'separate',
  'nameless',
  'dated',
  'nearby',
  'blocks',
  'rounded',
  'modified',
] as const;
export type FeedStyleName = (typeof STYLE_NAMES)[number];

/** Each is the share of runs that it strikes, unless it says otherwise. */
export interface FaultRates {
  /** The trip_id changes in mid-run. */
  renamed: number;
  /** Left out of two snapshots in a row, in mid-run. */
  missing: number;
  /** Taken out of service in mid-run and dropped from the feed without a word. */
  vanishing: number;
  /** Listed ahead, but never run. */
  cancelled: number;
  /** Passes one or two stops without serving them. */
  skippedStops: number;
  /** Serves a stop of another route in place of two of its own. */
  rerouted: number;
  /** For one snapshot, shown back at a stop that it had left. */
  steppingBack: number;
  /** Bears the ID of the run ahead of it. */
  sharedId: number;
  /** Bears the ID of a run that has finished. */
  reusedId: number;
  /** Stays listed for some minutes after its last stop, with no stops. */
  lingering: number;
  /** The share of snapshots at which an outage of 5 to 15 minutes begins. */
  outages: number;
  /** The share of files that are damaged, in one of the `corruptions` ways. */
  corrupt: number;
}

export const CORRUPTIONS = ['truncated', 'empty', 'html', 'duplicate', 'undated', 'out_of_order'] as const;
export type Corruption = (typeof CORRUPTIONS)[number];

/** Durations are in seconds. */
export interface Scenario {
  seed: number;
  style: FeedStyleName;
  timeZone: string;
  /** The service date on which the recording starts, as YYYYMMDD. */
  date: string;
  /** When it starts, counted from the start of that service day. */
  startTime: number;
  duration: number;
  /** Between snapshots. */
  interval: number;
  /** How old a snapshot's knowledge is at its header time. */
  lag: number;
  /** How long before its scheduled start a trip is listed. */
  lookahead: number;
  /** From 2 to 26. The first has a branch, the third an out-and-back street, and the fourth is a loop. */
  routes: number;
  /** Stops from the centre to each end of a route; at least 4. */
  stopsPerArm: number;
  /** Between a route's scheduled departures; at least 120. */
  headway: number;
  /** Whether vehicles are named, in every style but NYCT's. */
  vehicleDescriptors: boolean;
  /** Whether a plain feed holds vehicle entities, with stop, status and GPS. */
  vehicleEntities: boolean;
  /** The standard deviation along each axis, in metres. */
  gpsNoise: number;
  /** The share of stops that vehicles drive past, and of runs between stops that wait at a light. */
  passing: number;
  lights: number;
  /** By route ID, how many times as long as usual its vehicles take between stops. */
  paces?: Record<string, number>;
  /** Whether the schedule has shapes, and distances along them. */
  shapes: boolean;
  /** Whether service alerts are published, as a feed of their own. */
  alerts: boolean;
  faults: FaultRates;
  corruptions: readonly Corruption[];
}

export type SimulationOptions = Partial<Omit<Scenario, 'faults'>> & { faults?: Partial<FaultRates> };

/** Two fault-free hours across midnight. */
const DEFAULTS: Scenario = {
  seed: 1,
  style: 'plain',
  timeZone: 'America/New_York',
  date: '20250312',
  startTime: 23 * 3600,
  duration: 2 * 3600,
  interval: 30,
  lag: 3,
  lookahead: 1200,
  routes: 5,
  stopsPerArm: 7,
  headway: 600,
  vehicleDescriptors: true,
  vehicleEntities: true,
  gpsNoise: 8,
  passing: 0,
  lights: 0,
  shapes: true,
  alerts: false,
  faults: {
    renamed: 0,
    missing: 0,
    vanishing: 0,
    cancelled: 0,
    skippedStops: 0,
    rerouted: 0,
    steppingBack: 0,
    sharedId: 0,
    reusedId: 0,
    lingering: 0,
    outages: 0,
    corrupt: 0,
  },
  corruptions: CORRUPTIONS,
};

const LIMITS = {
  routes: [2, 26],
  stopsPerArm: [4, 40],
  headway: [120, 7200],
  interval: [2, 3600],
} as const;

export function completeScenario(options: SimulationOptions): Scenario {
  const scenario = { ...DEFAULTS, ...options, faults: { ...DEFAULTS.faults, ...options.faults } };
  for (const [name, [least, most]] of Object.entries(LIMITS)) {
    const value = scenario[name as keyof typeof LIMITS];
    if (!Number.isInteger(value) || value < least || value > most) {
      throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}.`);
    }
  }
  return scenario;
}
