/** The pool's part in scoring predictions: a second reading of some of a stream's snapshots. */
import { transfer } from 'comlink';
import { Scorer, type StreamReading, type Target } from '../../analysis/predictions/scorer';
import type { Blobs, Entry } from '../../archive/entry';
import { EntryReader } from '../../archive/read';
import { SnapshotDecoder } from '../../realtime/decoder';
import { StopTimes } from '../../realtime/snapshot';
import { load } from './load';

export interface ScoreRequest {
  blobs: Blobs;
  /** With the arguments of `Scorer.add`. */
  snapshots: { entry: Entry; index: number; time: number; next?: number }[];
  targets: Target[];
  reading: StreamReading;
}

export async function scorePredictions(request: ScoreRequest): Promise<Scorer['rows']> {
  const { blobs, snapshots, targets, reading } = request;
  const reader = new EntryReader(blobs);
  const decoder = new SnapshotDecoder();
  const scorer = new Scorer(targets, reading, decoder);
  const stopTimes = new StopTimes();
  let memory = new Uint8Array();
  const room = (size: number): Uint8Array =>
    memory.length < size ? (memory = new Uint8Array(Math.ceil(1.25 * size))) : memory;
  reader.prefetch(snapshots.map(({ entry }) => entry));
  for (const { entry, index, time, next } of snapshots) {
    const content = await load(reader, entry, room);
    if (!(content instanceof Uint8Array))
      throw new Error(`${entry.path}: ${content.kind === 'failure' ? content.details : 'It has changed.'}`);
    scorer.add(decoder.decode(content, stopTimes), index, time, next);
  }
  return transfer(
    scorer.rows,
    Array.from(scorer.rows.values(), ({ buffer }) => buffer),
  );
}
