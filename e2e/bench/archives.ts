import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Zip, ZipDeflate } from 'fflate';
import type { Simulation } from '../../src/simulator/simulate';

const CACHE = join(tmpdir(), 'tripbook-bench');
const SIMULATOR = fileURLToPath(new URL('../../src/simulator', import.meta.url));

export interface Archive {
  path: string;
  snapshots: number;
  /** Uncompressed. */
  bytes: number;
  zippedBytes: number;
}

/** Covers the simulator's source too, so that a change to it is never measured on stale data. */
function cacheKey({ scenario }: Simulation): string {
  const hash = createHash('sha256').update(JSON.stringify(scenario));
  for (const name of readdirSync(SIMULATOR, { recursive: true, encoding: 'utf8' }).sort()) {
    if (name.endsWith('.ts') && !name.endsWith('.test.ts')) hash.update(readFileSync(join(SIMULATOR, name)));
  }
  return hash.digest('hex').slice(0, 16);
}

/** Holds one snapshot in memory at a time. */
function writeArchive(simulation: Simulation, path: string): Archive {
  const unfinished = `${path}.${process.pid}`;
  const file = openSync(unfinished, 'w');
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    writeFileSync(file, chunk);
  });
  const archive = { path, snapshots: 0, bytes: 0 };
  for (const { name, bytes } of simulation.snapshots()) {
    const entry = new ZipDeflate(name, { level: 6 });
    zip.add(entry);
    entry.push(bytes, true);
    archive.snapshots++;
    archive.bytes += bytes.length;
  }
  zip.end();
  closeSync(file);
  renameSync(unfinished, path);
  return { ...archive, zippedBytes: statSync(path).size };
}

/** A zip of the simulation's snapshots, made once and kept in the system's temporary folder. */
export function cachedArchive(simulation: Simulation): Archive {
  const path = join(CACHE, `simulated-${cacheKey(simulation)}.zip`);
  const summary = `${path}.json`;
  if (!existsSync(path) || !existsSync(summary)) {
    console.log(`Generating ${path}`);
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(summary, JSON.stringify(writeArchive(simulation, path)));
  }
  return JSON.parse(readFileSync(summary, 'utf8'));
}
