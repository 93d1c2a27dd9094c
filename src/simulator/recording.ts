/** The archiver's side: when snapshots are fetched, and what goes wrong with their files. */
import protobuf from 'protobufjs/minimal.js';
import type { Feed } from './feeds/style';
import type { Corruption, Scenario } from './options';
import { Random } from './random';

export interface RecordedFile {
  name: string;
  feed: Feed;
  /** The header time of the snapshot that it holds, or should hold. */
  time: number;
  corruption: Corruption | null;
}

const ERROR_PAGE =
  '<!DOCTYPE html>\n<html><head><title>503 Service Unavailable</title></head><body><h1>Service Unavailable</h1></body></html>\n';

/** The times of the snapshots, and each outage from the snapshot before it to the one after. */
export function planTimes(
  scenario: Scenario,
  start: number,
): { times: number[]; outages: { from: number; to: number }[] } {
  const { interval, duration, faults } = scenario;
  const random = new Random(scenario.seed, 'outages');
  const times: number[] = [];
  const outages = [];
  for (let time = start; time <= start + duration; time += interval) {
    times.push(time);
    if (!random.chance(faults.outages)) continue;
    const lost = Math.ceil(random.integer(300, 900) / interval) * interval;
    if (time + lost + interval > start + duration) continue;
    outages.push({ from: time, to: time + lost + interval });
    time += lost;
  }
  return { times, outages };
}

/** The first and last snapshots stay whole, so that the recording's span is beyond doubt. */
export function planFiles(feed: Feed, times: number[], scenario: Scenario): RecordedFile[] {
  const random = new Random(scenario.seed, 'corrupt', feed.name);
  const files: RecordedFile[] = [];
  const add = (fetched: number, time: number, corruption: Corruption | null): void => {
    // An undated snapshot's name must not give its time away either.
    const stem = corruption === 'undated' ? `latest-${files.length}` : fetched;
    files.push({ name: `${stem}.${feed.name}.pb`, feed, time, corruption });
  };
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    const struck = i > 0 && i < times.length - 2 && random.chance(scenario.faults.corrupt);
    const corruption = struck ? random.pick(scenario.corruptions) : null;
    if (corruption === 'duplicate') {
      add(time, time, null);
      add(time + 1, time, corruption);
    } else if (corruption === 'out_of_order') {
      add(time, times[++i], null);
      add(times[i], time, corruption);
    } else add(time, time, corruption);
  }
  return files;
}

/** Cuts inside a top-level field: a cut between two would leave a valid, shorter snapshot. */
function truncate(bytes: Uint8Array, random: Random): Uint8Array {
  const target = random.integer(1, bytes.length - 1);
  const reader = protobuf.Reader.create(bytes);
  while (reader.pos < target) reader.skipType(reader.uint32() & 7);
  return bytes.subarray(0, reader.pos === target ? target - 1 : target);
}

export function damage(bytes: Uint8Array, { corruption, time }: RecordedFile): Uint8Array {
  if (corruption === 'empty') return new Uint8Array();
  if (corruption === 'html') return new TextEncoder().encode(ERROR_PAGE);
  return corruption === 'truncated' ? truncate(bytes, new Random(time)) : bytes;
}
