/** What checks on a whole stream share. They read its trails, so no snapshot is decoded twice. */
import type { TracedStream } from '../../../trips/streams/traced';
import type { Span } from '../../../trails/trail';
import { type Findings, once, type Tally } from '../../findings';
import type { Rule } from '../../rule';

export const CHECKS_NOT_RUN: Rule = {
  code: 'ChecksNotRun',
  severity: 'Information',
  explanation: 'Some checks need more than was opened, so their silence says nothing.',
  fix: 'Open what the details ask for, in any order.',
};

export class StreamReport {
  constructor(
    readonly stream: TracedStream,
    private readonly findings: Findings,
  ) {}

  /** Counts once for each snapshot of the spans. */
  during(
    spans: readonly Span[],
    rule: Rule,
    objectType: string,
    objectId: string,
    details: () => string,
  ): void {
    const { times } = this.stream.timeline;
    for (const { first, last } of spans) {
      this.add(
        { count: last - first + 1, firstTime: times[first], lastTime: times[last] },
        rule,
        objectType,
        objectId,
        details,
      );
    }
  }

  at(time: number, rule: Rule, objectType: string, objectId: string, details: () => string): void {
    this.add(once(time), rule, objectType, objectId, details);
  }

  /** One finding about the stream as a whole. */
  overall(rule: Rule, objectType: string, objectId: string, details: string): void {
    const { times } = this.stream.timeline;
    this.add(
      { count: 1, firstTime: times[0], lastTime: times[times.length - 1] },
      rule,
      objectType,
      objectId,
      () => details,
    );
  }

  notRun(checks: string, why: string): void {
    this.overall(CHECKS_NOT_RUN, 'checks', checks, why);
  }

  private add(tally: Tally, rule: Rule, objectType: string, objectId: string, details: () => string): void {
    this.findings.add(rule.code, objectType, objectId, tally, details);
  }
}
