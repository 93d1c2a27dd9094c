/** Counts faults without allocating, since real feeds show some on every entity of every snapshot. */
import { compareText, getOrAdd } from '../../../base/collections';
import type { SnapshotDecoder } from '../../../realtime/decoder';
import type { Header, Snapshot } from '../../../realtime/snapshot';
import { type Subject, tripNameOf, vehicleOf } from '../../../realtime/subject';
import { type Finding, findingCode, type Findings, isVersion1 } from '../../findings';
import type { Rule } from '../../rule';

/** What a fault is listed under. Habits go under a route or a field, which keeps the list short. */
export type Scope = 'trip' | 'route' | 'vehicle' | { field: string };

/** One way in which a trip update or vehicle position can break a rule. */
export interface Fault {
  rule: Rule;
  per: Scope;
  /** Ends a sentence that begins with the trip or vehicle. `value` is what was given to `count`. */
  describe(value: number, report: SnapshotReport, subject: Subject): string;
}

/** Something that the reference requires or forbids, which binds only feeds of version 2.0. */
export function requirement(rule: Omit<Rule, 'severity'>): Rule {
  return { ...rule, severity: 'Error', warningInVersion1: true };
}

/** A class for the same reason as `Entity`. */
class Counted implements Finding {
  count = 0;
  lastTime: number;

  constructor(
    public firstTime: number,
    public objectType: string,
    public details: string,
  ) {
    this.lastTime = firstTime;
  }
}

class Counter {
  readonly bySubject: (Finding | undefined)[] = [];
  readonly byObject = new Map<string, Finding>();
}

export class SnapshotReport {
  /** The snapshot being checked. */
  snapshot!: Snapshot;
  private header: Header | null = null;
  private readonly counters = new Map<Fault, Counter>();

  constructor(
    readonly decoder: SnapshotDecoder,
    private readonly findings: Findings,
  ) {}

  /** Snapshots must come in time order. */
  begin(snapshot: Snapshot): void {
    if (isVersion1(snapshot.header) !== isVersion1(this.header)) this.flush();
    this.snapshot = snapshot;
    this.header = snapshot.header;
  }

  count(fault: Fault, subject: number, value = 0, times = 1): void {
    const finding = this.counters.get(fault)?.bySubject[subject] ?? this.open(fault, subject, value);
    finding.count += times;
    finding.lastTime = this.snapshot.time;
  }

  /** For faults that are rare, or met once in a snapshot. */
  add(rule: Rule, objectType: string, objectId: string, details: string, count = 1): void {
    const { time } = this.snapshot;
    const tally = { count, firstTime: time, lastTime: time };
    this.findings.add(findingCode(rule, this.header), objectType, objectId, tally, () => details);
  }

  flush(): void {
    // Faults of one rule may share an object, so their order must not depend on what a shard met first.
    const counted = [...this.counters].flatMap(([{ rule }, { byObject }]) =>
      Array.from(byObject, ([id, finding]) => ({ rule, id, ...finding })),
    );
    counted.sort((a, b) => compareText(a.details, b.details));
    for (const { rule, id, objectType, details, ...tally } of counted)
      this.findings.add(findingCode(rule, this.header), objectType, id, tally, () => details);
    this.counters.clear();
  }

  private open(fault: Fault, index: number, value: number): Finding {
    const counter = getOrAdd(this.counters, fault, () => new Counter());
    const subject = this.decoder.subjects.all[index];
    const [objectType, id] = objectOf(fault.per, subject);
    const { time } = this.snapshot;
    return (counter.bySubject[index] = getOrAdd(
      counter.byObject,
      id,
      () => new Counted(time, objectType, `${nameOf(subject)} ${fault.describe(value, this, subject)}.`),
    ));
  }
}

function objectOf(per: Scope, subject: Subject): [type: string, id: string] {
  if (typeof per === 'object') return ['field', per.field];
  const id = per === 'route' ? subject.routeId : per === 'trip' ? tripNameOf(subject) : vehicleOf(subject);
  return id ? [per, id] : ['stream', ''];
}

function nameOf(subject: Subject): string {
  if (tripNameOf(subject)) return `Trip ${tripNameOf(subject)}`;
  if (vehicleOf(subject)) return `Vehicle ${vehicleOf(subject)}`;
  return subject.entityId ? `Entity ${subject.entityId}` : 'An entity';
}
