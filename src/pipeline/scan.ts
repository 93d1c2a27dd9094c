/** A pool worker's main job: read a shard's files, and keep only their trails and findings. */
import type { Blobs, Entry } from '../archive/entry';
import { EntryReader } from '../archive/read';
import { type Format, sniff } from '../archive/sniff';
import { messageOf } from '../base/errors';

import { AlertRecorder, type RecordedAlerts } from '../realtime/alerts/recorder';
import { SnapshotDecoder } from '../realtime/decoder';
import { type Fingerprint, Fingerprinter, hashesOf } from '../realtime/fingerprint';
import { StopTimes } from '../realtime/snapshot';
import { WireError } from '../realtime/wire';
import { utf16Order } from '../schedule/encoding';
import type { PackedTrails } from '../trips/trail';
import { TrailRecorder } from '../trips/trailRecorder';
import { Findings, type FindingsData } from '../validation/findings';
import {
  EMPTY_FILE,
  HTML_INSTEAD_OF_FEED,
  MALFORMED_SNAPSHOT,
  TRAILING_BYTES,
  TRUNCATED_SNAPSHOT,
  UNDATED_SNAPSHOT,
  UNREADABLE_FILE,
  UNRECOGNIZED_FILE,
} from '../validation/inputRules';
import { SnapshotChecker } from '../validation/realtime/snapshot';
import type { Rule } from '../validation/rule';

export interface ScanRequest {
  blobs: Blobs;
  entries: Entry[];
  /** The entry just before these, which another shard covers. Snapshots that repeat its time are skipped. */
  leadIn?: Entry;
}

/** What one entry turned out to be. */
export type Verdict =
  | { kind: 'snapshot'; fingerprint: Fingerprint }
  | { kind: 'archive' }
  | { kind: 'workspace' }
  /** `head` is the start of a text file, which may yet prove to be something else that can be used. */
  | { kind: 'fault'; code: string; details: string; head?: string };

/** What is kept of a run of snapshots in time order. */
export interface Shard {
  times: number[];
  hashes: number[];
  trails: PackedTrails;
  alerts: RecordedAlerts;
  findings: FindingsData;
}

export interface ScanResult {
  verdicts: Verdict[];
  /** `null` where there were no snapshots, or they were not in time order. */
  shard: Shard | null;
}

/** Eight times the largest snapshots known, which are Sydney's. */
const LARGEST_SNAPSHOT = 128 << 20;
const WIRE_RULES = { truncated: TRUNCATED_SNAPSHOT, trailing: TRAILING_BYTES, malformed: MALFORMED_SNAPSHOT };

const HEAD_LENGTH = 4096;

const fault = (rule: Rule, details: string, head?: string): Verdict => ({
  kind: 'fault',
  code: rule.code,
  details,
  head,
});

export async function scan({ blobs, entries, leadIn }: ScanRequest): Promise<ScanResult> {
  const reader = new EntryReader(blobs);
  const scanner = new Scanner();
  reader.prefetch(leadIn ? [leadIn, ...entries] : entries);
  if (leadIn) {
    const content = await load(reader, leadIn, scanner);
    if (content instanceof Uint8Array) scanner.startAfter(content);
  }
  const verdicts: Verdict[] = [];
  for (const entry of entries) {
    const content = await load(reader, entry, scanner);
    verdicts.push(content instanceof Uint8Array ? scanner.add(content) : content);
  }
  return { verdicts, shard: scanner.finish() };
}

/** The bytes of a snapshot. Anything else is known by its first chunk, and not read further. */
async function load(reader: EntryReader, entry: Entry, scanner: Scanner): Promise<Uint8Array | Verdict> {
  if (entry.size === 0) return fault(EMPTY_FILE, 'The file is empty.');
  let bytes: Uint8Array | undefined;
  let length = 0;
  try {
    for await (const chunk of reader.chunks(entry)) {
      if (!bytes) {
        const format = sniff(chunk);
        if (format !== 'protobuf') return verdictOn(format, chunk);
        if (entry.size > LARGEST_SNAPSHOT)
          throw new Error(`it is over the limit of ${LARGEST_SNAPSHOT >> 20} MB for a snapshot`);
        bytes = scanner.room(entry.size);
      }
      if (length + chunk.length > entry.size) throw new Error('it is longer than the zip declares');
      bytes.set(chunk, length);
      length += chunk.length;
    }
  } catch (error) {
    return fault(UNREADABLE_FILE, `The file cannot be read: ${messageOf(error)}.`);
  }
  return bytes?.subarray(0, length) ?? fault(EMPTY_FILE, 'The file is empty.');
}

function verdictOn(format: Exclude<Format, 'protobuf'>, start: Uint8Array): Verdict {
  if (format === 'zip') return { kind: 'archive' };
  if (format === 'workspace') return { kind: 'workspace' };
  if (format === 'html') return fault(HTML_INSTEAD_OF_FEED, 'The file is HTML or XML, not a snapshot.');
  const encoding = utf16Order(start) ?? (format === 'text' ? 'utf-8' : null);
  if (!encoding) return fault(UNRECOGNIZED_FILE, 'The file is binary data, not a snapshot.');
  const head = new TextDecoder(encoding).decode(start.subarray(0, HEAD_LENGTH));
  return fault(UNRECOGNIZED_FILE, 'The file is text, but neither a snapshot nor part of a schedule.', head);
}

class Scanner {
  private readonly decoder = new SnapshotDecoder();
  private readonly fingerprinter = new Fingerprinter(this.decoder.subjects.all);
  private readonly findings = new Findings();
  private readonly alerts = new AlertRecorder();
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

  add(bytes: Uint8Array): Verdict {
    const hashes = hashesOf(bytes);
    const { hash } = hashes;
    // Recorders often ask more often than a feed changes.
    if (hash === this.last?.hash) return { kind: 'snapshot', fingerprint: this.last };
    let snapshot;
    try {
      snapshot = this.decoder.decode(bytes, this.slots[0].columns);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      return fault(WIRE_RULES[error.fault], `The snapshot cannot be decoded: ${error.message}.`);
    }
    if (snapshot.time === 0) {
      const given = snapshot.header?.timestamp;
      return fault(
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
      this.checker.check(snapshot);
      this.times.push(snapshot.time);
      this.hashes.push(hash);
      this.slots.reverse();
    }
    this.last = this.fingerprinter.of(snapshot, hashes);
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
          findings: this.findings.finish(),
        }
      : null;
  }
}
