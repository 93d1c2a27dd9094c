/** Counts what a stream's snapshots get wrong, by rule and object, the same however they are sharded. */
import { compareText, getOrAdd } from '../base/collections';
import type { Header } from '../realtime/snapshot';
import type { Rule } from './rule';

export interface Tally {
  count: number;
  /** Header times. */
  firstTime: number;
  lastTime: number;
}

export interface Finding extends Tally {
  objectType: string;
  /** The example from `firstTime`. */
  details: string;
}

export interface RuleFindings {
  /** By object ID. */
  objects: Map<string, Finding>;
  /** All objects beyond the most that are kept. */
  others: Tally | null;
}

/** By rule code. Plain data, so that it can leave a worker. */
export type FindingsData = Map<string, RuleFindings>;

/**
 * The objects kept for each rule are those whose IDs sort first. Unlike "the first seen", that choice
 * comes out the same when shards are cut differently, and the kept counts stay exact.
 */
export const MOST_OBJECTS = 1000;

export class Findings {
  private readonly rules: FindingsData = new Map();

  /** `details` is called only where its example would be kept. */
  add(code: string, objectType: string, objectId: string, tally: Tally, details: () => string): void {
    const rule = this.forRule(code);
    const known = rule.objects.get(objectId);
    if (!known) {
      const { count, firstTime, lastTime } = tally;
      rule.objects.set(objectId, { count, firstTime, lastTime, objectType, details: details() });
      if (rule.objects.size >= 2 * MOST_OBJECTS) trim(rule);
      return;
    }
    if (tally.firstTime < known.firstTime) Object.assign(known, { objectType, details: details() });
    absorb(known, tally);
  }

  merge(data: FindingsData): void {
    for (const [code, { objects, others }] of data) {
      for (const [id, finding] of objects)
        this.add(code, finding.objectType, id, finding, () => finding.details);
      if (others) addOthers(this.forRule(code), others);
    }
  }

  finish(): FindingsData {
    for (const rule of this.rules.values()) trim(rule);
    return this.rules;
  }

  private forRule(code: string): RuleFindings {
    return getOrAdd(this.rules, code, () => ({ objects: new Map(), others: null }));
  }
}

const VERSION_1_MARK = '@1.0';

export const isVersion1 = (header: Header | null): boolean => /^1(\.|$)/.test(header?.version ?? '');

/** The code to count a finding under. It remembers the feed's version where severity depends on it. */
export function findingCode(rule: Rule, header: Header | null): string {
  return rule.warningInVersion1 && isVersion1(header) ? rule.code + VERSION_1_MARK : rule.code;
}

/** The rule behind a `findingCode`, with the severity that it has in that feed. */
export function ruleOfFinding(code: string, ruleWithCode: (code: string) => Rule): Rule {
  if (!code.endsWith(VERSION_1_MARK)) return ruleWithCode(code);
  return { ...ruleWithCode(code.slice(0, -VERSION_1_MARK.length)), severity: 'Warning' };
}

export const once = (time: number): Tally => ({ count: 1, firstTime: time, lastTime: time });

function absorb(into: Tally, tally: Tally): void {
  into.count += tally.count;
  into.firstTime = Math.min(into.firstTime, tally.firstTime);
  into.lastTime = Math.max(into.lastTime, tally.lastTime);
}

function addOthers(rule: RuleFindings, { count, firstTime, lastTime }: Tally): void {
  if (rule.others) absorb(rule.others, { count, firstTime, lastTime });
  else rule.others = { count, firstTime, lastTime };
}

function trim(rule: RuleFindings): void {
  const sorted = [...rule.objects].sort((a, b) => compareText(a[0], b[0]));
  for (const [, finding] of sorted.slice(MOST_OBJECTS)) addOthers(rule, finding);
  rule.objects = new Map(sorted.slice(0, MOST_OBJECTS));
}

/** For a stream whose snapshots have been dated anew. */
export function shiftedFindings(findings: FindingsData, seconds: number): FindingsData {
  if (seconds === 0) return findings;
  const shift = <Counted extends Tally>(tally: Counted): Counted => ({
    ...tally,
    firstTime: tally.firstTime + seconds,
    lastTime: tally.lastTime + seconds,
  });
  return new Map(
    Array.from(findings, ([code, { objects, others }]) => [
      code,
      {
        objects: new Map(Array.from(objects, ([id, finding]) => [id, shift(finding)])),
        others: others && shift(others),
      },
    ]),
  );
}
