import { formatClock, parseClock } from '../base/time';
import { simulate, type SimulationOptions } from './simulate';
import { zipSchedule, zipSnapshots } from './zip';

/** A morning peak, with enough going wrong to give every view something to show. */
export const SAMPLE: SimulationOptions = {
  seed: 7,
  startTime: 7 * 3600,
  duration: 2 * 3600,
  headway: 360,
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

/** About 300 m. */
const MISPLACEMENT = 0.0027;

/** Slips that real schedules have: a stop left over, one far from its station, and a trip that nobody runs. */
function withSlips(schedule: Record<string, string>): Record<string, string> {
  const rowsOf = (file: string): string[][] =>
    schedule[file]
      .trim()
      .split('\r\n')
      .slice(1)
      .map((line) => line.split(','));
  const plus = (file: string, rows: (string | number)[][]): string =>
    schedule[file] + rows.map((cells) => `${cells.join(',')}\r\n`).join('');

  const [station, name, latitude, longitude] = rowsOf('stops.txt')[3];
  const stops = [
    ['OLD1', `${name} (closed)`, (Number(latitude) + MISPLACEMENT).toFixed(6), longitude, 0, '', 1],
    ['OLD2', name, (Number(latitude) - 5 * MISPLACEMENT).toFixed(6), longitude, 0, station, 1],
  ];

  const calls = rowsOf('stop_times.txt');
  const model = calls.find(
    ([, arrival, , , sequence]) => arrival.startsWith('08:') && sequence === calls[0][4],
  )![0];
  const extra = `${model}-extra`;
  const later = (clock: string): string => formatClock(parseClock(clock) + SAMPLE.headway! / 2);
  // The third column is the trip's ID, and the sixth its block.
  const trip = rowsOf('trips.txt')
    .find((cells) => cells[2] === model)!
    .with(2, extra)
    .with(5, '');
  const times = calls
    .filter(([id]) => id === model)
    .map(([, arrival, departure, ...rest]) => [extra, later(arrival), later(departure), ...rest]);
  return {
    ...schedule,
    'stops.txt': plus('stops.txt', stops),
    'trips.txt': plus('trips.txt', [trip]),
    'stop_times.txt': plus('stop_times.txt', times),
  };
}

export function sampleFiles(): { path: string; blob: Blob }[] {
  const simulation = simulate(SAMPLE);
  return [
    { path: 'simulated-realtime.zip', blob: zipSnapshots(simulation) },
    { path: 'simulated-schedule.zip', blob: zipSchedule({ schedule: withSlips(simulation.schedule) }) },
  ];
}
