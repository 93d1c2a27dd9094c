import { simulate, type SimulationOptions } from './simulate';
import { zipSchedule, zipSnapshots } from './zip';

/** A morning peak, with enough going wrong to give every view something to show. */
export const SAMPLE: SimulationOptions = {
  seed: 7,
  startTime: 7 * 3600,
  duration: 2.5 * 3600,
  headway: 480,
  lookahead: 600,
  alerts: true,
  faults: {
    renamed: 0.02,
    missing: 0.03,
    vanishing: 0.02,
    cancelled: 0.02,
    skippedStops: 0.03,
    rerouted: 0.01,
    corrupt: 0.008,
  },
};

export function sampleFiles(): { path: string; blob: Blob }[] {
  const simulation = simulate(SAMPLE);
  return [
    { path: 'simulated-realtime.zip', blob: zipSnapshots(simulation) },
    { path: 'simulated-schedule.zip', blob: zipSchedule(simulation) },
  ];
}
