import { strToU8, zipSync } from 'fflate';
import type { Simulation } from './simulate';

/** A fixed date keeps the bytes the same from run to run. */
const DATE = new Date(2025, 0, 1);

export function zipFiles(files: Iterable<{ name: string; bytes: Uint8Array }>, level: 0 | 1 | 9 = 1): Blob {
  const entries = Object.fromEntries(Array.from(files, ({ name, bytes }) => [name, bytes]));
  return new Blob([zipSync(entries, { level, mtime: DATE }) as Uint8Array<ArrayBuffer>]);
}

export function zipSnapshots(simulation: Pick<Simulation, 'snapshots'>, level: 0 | 1 = 1): Blob {
  return zipFiles(simulation.snapshots(), level);
}

export function zipSchedule(simulation: Pick<Simulation, 'schedule'>): Blob {
  return zipFiles(
    Object.entries(simulation.schedule).map(([name, text]) => ({ name, bytes: strToU8(text) })),
  );
}
