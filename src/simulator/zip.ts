import { strToU8, zipSync } from 'fflate';
import type { Simulation } from './simulate';

/** A fixed date keeps the bytes the same from run to run, and the fastest level keeps the sample quick. */
const ZIP_OPTIONS = { level: 1, mtime: new Date(2025, 0, 1) } as const;

function zip(entries: [string, Uint8Array][]): Blob {
  return new Blob([zipSync(Object.fromEntries(entries), ZIP_OPTIONS) as Uint8Array<ArrayBuffer>]);
}

export function zipSnapshots(simulation: Simulation): Blob {
  return zip(Array.from(simulation.snapshots(), ({ name, bytes }) => [name, bytes]));
}

export function zipSchedule(simulation: Pick<Simulation, 'schedule'>): Blob {
  return zip(Object.entries(simulation.schedule).map(([name, text]) => [name, strToU8(text)]));
}
