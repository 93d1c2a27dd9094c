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
import { zipSchedule } from '../../src/simulator/zip';
import { megabytes } from './race';
import { Template, withFleets } from './shifting';
import { deflateMember, type Member, ZipWriter } from './zipWriter';

const CACHE = join(tmpdir(), 'tripbook-bench');
const DEFLATED_AT_ONCE = 32;
/** Tens of gigabytes would take three times as long to make at the usual level. */
const QUICK_LEVEL = 1;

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

export function described(archive: Archive, what: string): Archive {
  const { snapshots, bytes, zippedBytes } = archive;
  console.log(
    `  ${snapshots.toLocaleString('en')} simulated ${what}, ${megabytes(bytes)} in all, ${megabytes(zippedBytes)} zipped`,
  );
  return archive;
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

/** A zip for each of several days in a row. No snapshot is held, so a day may be larger than memory. */
export async function cachedDays(simulation: Simulation, days: number, fleets = 1): Promise<Archive[]> {
  const key = `${cacheKey(simulation, {})}-${fleets}`;
  const paths = Array.from({ length: days }, (_, day) => join(CACHE, `simulated-${key}-day-${day + 1}.zip`));
  const missing = paths.flatMap((path, day) => {
    if (existsSync(`${path}.json`)) return [];
    console.log(`Generating ${path}`);
    mkdirSync(CACHE, { recursive: true });
    const file = openSync(path, 'w');
    return { path, day, file, zip: new ZipWriter((bytes) => writeFileSync(file, bytes)) };
  });
  const totals = { snapshots: 0, bytes: 0 };
  for (const { bytes } of missing.length > 0 ? simulation.snapshots() : []) {
    const template = new Template(bytes);
    const place = String(totals.snapshots++).padStart(5, '0');
    totals.bytes += fleets * bytes.length;
    await Promise.all(
      missing.map(async ({ day, zip }) => {
        const date = gtfsDate(parseGtfsDate(simulation.scenario.date) + day);
        zip.add(
          await deflateMember(`gtfs_${date}_${place}.gtfs`, template.withFleets(day, fleets), QUICK_LEVEL),
        );
      }),
    );
  }
  for (const { path, file, zip } of missing) {
    zip.end();
    closeSync(file);
    writeFileSync(`${path}.json`, JSON.stringify({ path, ...totals, zippedBytes: statSync(path).size }));
  }
  return paths.map((path) => JSON.parse(readFileSync(`${path}.json`, 'utf8')));
}

export async function cachedSchedule(simulation: Simulation, fleets = 1): Promise<string> {
  const path = join(CACHE, `schedule-${cacheKey(simulation, {})}-${fleets}.zip`);
  if (!existsSync(path))
    writeFileSync(
      path,
      new Uint8Array(await zipSchedule({ schedule: withFleets(simulation.schedule, fleets) }).arrayBuffer()),
    );
  return path;
}
