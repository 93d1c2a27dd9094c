/** A pool worker's main job: read a shard's files, and keep only their trails and findings. */
import type { Blobs, Entry } from '../../archive/entry';
import { EntryReader } from '../../archive/read';
import { AlertRecorder, type RecordedEntities } from '../../realtime/alerts/recorder';
import { AmendmentRecorder, type RecordedAmendments } from '../../realtime/amendments/recorder';
import { SnapshotDecoder } from '../../realtime/decoder';
import { guessTime } from '../../realtime/encodings/guessTime';
import { type Fingerprint, Fingerprinter, hashesOf } from '../../realtime/fingerprint';
import { StopTimes } from '../../realtime/snapshot';
import { WireError } from '../../realtime/wire';
import type { PackedTrails } from '../../trails/trail';
import { TrailRecorder } from '../../trails/recorder';
import { Findings, type FindingsData } from '../../validation/findings';
import { UNDATED_SNAPSHOT } from '../../validation/inputRules';
import { SnapshotChecker } from '../../validation/realtime/snapshot';
import { failure, type FileHead, load, type ReadFailure, undecodable } from './load';

/** What one entry turned out to be. */
export type ScannedFile = { kind: 'snapshot'; fingerprint: Fingerprint } | FileHead | ReadFailure;

export interface ScanRequest {
  blobs: Blobs;
  entries: Entry[];
  /** The entry just before these, which another shard covers. Snapshots that repeat its time are skipped. */
  leadIn?: Entry;
}

/** What is kept of a run of snapshots in time order. */
export interface Shard {
  times: number[];
  hashes: number[];
  trails: PackedTrails;
  alerts: RecordedEntities;
  amendments?: RecordedAmendments;
  findings: FindingsData;
}

export interface ScanResult {
  files: ScannedFile[];
  /** `null` where there were no snapshots, or they were not in time order. */
  shard: Shard | null;
}

export async function scan({ blobs, entries, leadIn }: ScanRequest): Promise<ScanResult> {
  const reader = new EntryReader(blobs);
  const scanner = new Scanner();
  const room = (size: number): Uint8Array => scanner.room(size);
  reader.prefetch(leadIn ? [leadIn, ...entries] : entries);
  if (leadIn) {
    const content = await load(reader, leadIn, room);
    if (content instanceof Uint8Array) scanner.startAfter(content);
  }
  const files: ScannedFile[] = [];
  for (const entry of entries) {
    const content = await load(reader, entry, room);
    files.push(content instanceof Uint8Array ? await scanner.add(content, entry) : content);
  }
  return { files, shard: scanner.finish() };
}

class Scanner {
  private readonly decoder = new SnapshotDecoder();
  private readonly fingerprinter = new Fingerprinter(this.decoder.subjects.all);
  private readonly findings = new Findings();
  private readonly alerts = new AlertRecorder();
  private readonly amendments = new AmendmentRecorder(this.decoder);
  private readonly checker = new SnapshotChecker(this.decoder, this.findings);
  private recorder: TrailRecorder | null = new TrailRecorder(this.decoder);
  /** The recorder compares each snapshot with the one before, so two sets of memory take turns. */
  private readonly slots = [0, 1].map(() => ({ bytes: new Uint8Array(), columns: new StopTimes() }));
  private readonly times: number[] = [];
  private readonly hashes: number[] = [];
  private last: Fingerprint | undefined;
  private leadInTime = 0;

  /** Where the next snapshot goes. Fresh memory for each would cost more than inflating it. */
  room(size: number): Uint8Array {
    const [slot] = this.slots;
    if (slot.bytes.length < size) slot.bytes = new Uint8Array(Math.ceil(1.25 * size));
    return slot.bytes;
  }

  startAfter(bytes: Uint8Array): void {
    try {
      this.leadInTime = this.decoder.decode(bytes, this.slots[0].columns).time;
    } catch (error) {
      // The shard that covers this file reports what is wrong with it.
      if (!(error instanceof WireError)) throw error;
    }
  }

  async add(bytes: Uint8Array, { path, time }: Entry): Promise<ScannedFile> {
    const hashes = hashesOf(bytes);
    // Recorders often ask more often than a feed changes.
    if (hashes.hash === this.last?.hash) return { kind: 'snapshot', fingerprint: this.last };
    let snapshot;
    try {
      snapshot = this.decoder.decode(bytes, this.slots[0].columns);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      return undecodable(error);
    }
    snapshot.time = time ?? snapshot.time;
    const guess = snapshot.time === 0 ? guessTime(snapshot, this.decoder.subjects.all, path) : null;
    if (guess) {
      snapshot.time = guess.time;
      // Shards know a snapshot by its hash, and the same undated bytes can stand for several times.
      hashes.hash ^= guess.time;
    }
    if (snapshot.time === 0) {
      const given = snapshot.header?.timestamp;
      return failure(
        UNDATED_SNAPSHOT,
        given ? `The header timestamp ${given} is not a time.` : 'The snapshot has no header timestamp.',
      );
    }
    const latest = this.times.at(-1);
    // These files are not in time order. They are scanned again once their order is known.
    if (latest !== undefined && snapshot.time < latest) this.recorder = null;
    if (this.recorder && snapshot.time !== (latest ?? this.leadInTime)) {
      this.recorder.add(snapshot);
      this.alerts.add(snapshot);
      this.amendments.add(snapshot);
      await this.checker.check(snapshot);
      this.times.push(snapshot.time);
      this.hashes.push(hashes.hash);
      this.slots.reverse();
    }
    this.last = this.fingerprinter.of(snapshot, hashes);
    if (guess) this.last.datedBy = guess.source;
    return { kind: 'snapshot', fingerprint: this.last };
  }

  finish(): Shard | null {
    this.checker.finish();
    const { recorder, times, hashes } = this;
    return recorder && times.length > 0
      ? {
          times,
          hashes,
          trails: recorder.finish(),
          alerts: this.alerts.finish(),
          amendments: this.amendments.finish(),
          findings: this.findings.finish(),
        }
      : null;
  }
}
