/** Simulated archives, made once and kept in the system's temporary folder. */
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gtfsDate, parseGtfsDate } from '../../src/base/time';
import type { Simulation } from '../../src/simulator/simulate';
import { Template } from './shifting';
import { deflateMember, type Member, ZipWriter } from './zipWriter';

const CACHE = join(tmpdir(), 'tripbook-bench');
const DEFLATED_AT_ONCE = 32;

export interface Archive {
  path: string;
  snapshots: number;
  /** Uncompressed. */
  bytes: number;
  zippedBytes: number;
}

/** More than one feed needs an NYC-style simulation. */
export interface Layout {
  days?: number;
  feeds?: number;
  /** Whether each day is a deflated zip inside the archive, as the MTA ships them. */
  nested?: boolean;
  level?: number;
}

/** Covers the first snapshot too, so that a change to the simulator is not measured on stale data. */
function cacheKey(simulation: Simulation, layout: Layout): string {
  const [first] = simulation.snapshots();
  return createHash('sha256')
    .update(JSON.stringify([simulation.scenario, layout]))
    .update(first.bytes)
    .digest('hex')
    .slice(0, 16);
}

async function writeArchive(simulation: Simulation, layout: Layout, path: string): Promise<Archive> {
  const { days = 1, feeds = 1, nested = false, level = 6 } = layout;
  const unfinished = `${path}.${process.pid}`;
  const file = openSync(unfinished, 'w');
  const outer = new ZipWriter((bytes) => writeFileSync(file, bytes));
  const archive = { path, snapshots: 0, bytes: 0 };
  const originals = Array.from(simulation.snapshots(), ({ name, bytes }) => ({
    name,
    bytes,
    template: days * feeds > 1 ? new Template(bytes) : null,
  }));
  for (let day = 0; day < days; day++) {
    const date = gtfsDate(parseGtfsDate(simulation.scenario.date) + day);
    const parts: Buffer[] = [];
    const zip = nested ? new ZipWriter((bytes) => parts.push(bytes)) : outer;
    const pending: Promise<Member>[] = [];
    for (let feed = 0; feed < feeds; feed++) {
      for (const [at, { name, bytes, template }] of originals.entries()) {
        const own = template ? `gtfs_${'abcde'[feed]}_${date}_${String(at).padStart(5, '0')}.gtfs` : name;
        pending.push(deflateMember(own, template?.copy(day, feed) ?? bytes, level));
        if (pending.length > DEFLATED_AT_ONCE) zip.add(await pending.shift()!);
        archive.snapshots++;
        archive.bytes += bytes.length;
      }
    }
    for (const member of pending) zip.add(await member);
    if (!nested) continue;
    zip.end();
    // What is already deflated shrinks no further, so the outer zip's Deflate blocks hold it as it is.
    outer.add(await deflateMember(`${date}.zip`, Buffer.concat(parts), 0));
  }
  outer.end();
  closeSync(file);
  renameSync(unfinished, path);
  return { ...archive, zippedBytes: statSync(path).size };
}

export async function cachedArchive(simulation: Simulation, layout: Layout = {}): Promise<Archive> {
  const path = join(CACHE, `simulated-${cacheKey(simulation, layout)}.zip`);
  const summary = `${path}.json`;
  if (!existsSync(path) || !existsSync(summary)) {
    console.log(`Generating ${path}`);
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(summary, JSON.stringify(await writeArchive(simulation, layout, path)));
  }
  return JSON.parse(readFileSync(summary, 'utf8'));
}

export function cachedSchedule(simulation: Simulation, zip: Uint8Array): string {
  const path = join(CACHE, `schedule-${cacheKey(simulation, {})}.zip`);
  writeFileSync(path, zip);
  return path;
}
