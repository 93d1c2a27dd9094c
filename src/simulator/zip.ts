import { strToU8, zipSync } from 'fflate';
import type { Simulation } from './simulate';

/** A fixed date keeps the bytes the same from run to run. */
const DATE = new Date(2025, 0, 1);

function zip(entries: [string, Uint8Array][], level: 0 | 1 = 1): Blob {
  return new Blob([zipSync(Object.fromEntries(entries), { level, mtime: DATE }) as Uint8Array<ArrayBuffer>]);
}

export function zipSnapshots(simulation: Pick<Simulation, 'snapshots'>, level: 0 | 1 = 1): Blob {
  return zip(
    Array.from(simulation.snapshots(), ({ name, bytes }) => [name, bytes]),
    level,
  );
}

export function zipSchedule(simulation: Pick<Simulation, 'schedule'>): Blob {
  return zip(Object.entries(simulation.schedule).map(([name, text]) => [name, strToU8(text)]));
}
