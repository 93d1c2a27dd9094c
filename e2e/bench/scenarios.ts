import type { SimulationOptions } from '../../src/simulator/simulate';
import type { Layout } from './archives';

/** Sized after the MTA's A/C/E feed: about 128 KB, 150 trips and 2,800 stop times a snapshot. */
export const NYC_DAY: SimulationOptions = {
  style: 'nyct',
  startTime: 7 * 3600,
  duration: 17.5 * 3600,
  routes: 5,
  stopsPerArm: 11,
  headway: 330,
  lookahead: 2460,
  faults: {
    renamed: 0.02,
    missing: 0.05,
    vanishing: 0.02,
    cancelled: 0.02,
    skippedStops: 0.02,
    rerouted: 0.01,
    steppingBack: 0.05,
    sharedId: 0.005,
    lingering: 0.2,
  },
};

/** The same service with a snapshot every 48 s, which puts 5 million stop events into a little over 4 GB. */
export const MONTH_DAY: SimulationOptions = { ...NYC_DAY, interval: 48 };
export const MONTH: Layout = { days: 28, feeds: 4, nested: true, level: 1 };

/** A day of buses with a fix every 10 s. */
export const DENSE_GPS_DAY: SimulationOptions = {
  style: 'gps',
  startTime: 5 * 3600,
  duration: 19 * 3600,
  routes: 26,
  stopsPerArm: 20,
  headway: 480,
  interval: 10,
};
/** They make just over ten million fixes. */
export const DENSE_DAYS = 3;

/** About 1,450 buses for two hours, on trips of 31 stops but for one loop. Every prediction changes in every snapshot. */
export const CITY_BUSES: SimulationOptions = {
  startTime: 7 * 3600,
  duration: 2 * 3600,
  routes: 26,
  stopsPerArm: 15,
  headway: 120,
  lookahead: 120,
  passing: 0.35,
  lights: 0.35,
};

/** With three fleets, about 4,000 buses for 19 hours, with a delay for each stop ahead. */
export const BIG_CITY_DAY: SimulationOptions = {
  ...CITY_BUSES,
  style: 'delays',
  routes: 24,
  startTime: 5 * 3600,
  duration: 19 * 3600,
};
export const BIG_CITY_FLEETS = 3;
