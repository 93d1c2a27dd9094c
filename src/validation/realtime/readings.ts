/** Says what was distrusted or put right in working out a stream's trips. It changes results, so it is said even with the checks off. */
import { formatCount } from '../../base/units';
import type { Doubt, Reading } from '../../trips/reading';
import type { TracedStream } from '../../trips/streams/traced';
import type { Issue } from '../issue';
import type { Rule } from '../rule';

const EVIDENCE_DISTRUSTED: Rule = {
  code: 'EvidenceDistrusted',
  severity: 'Information',
  explanation:
    'One kind of evidence in the feed often contradicts the rest, or what a vehicle can do. It was given less weight, and margins are wider where it is all there is.',
  fix: 'Send STOPPED_AT only while a vehicle stands at the stop, drop a stop as it is left, and give past stops their actual times.',
};

export const READING_RULES: readonly Rule[] = [EVIDENCE_DISTRUSTED];

const DOUBTS: Record<Doubt['evidence'], (share: string, checked: string) => string> = {
  STOPPED_AT: (share, checked) =>
    `In ${share} of ${checked} sampled reports that say STOPPED_AT, the vehicle is moving or elsewhere. Only those that its speed and place bear out were taken for stays.`,
  'named stops': (share, checked) =>
    `${share} of ${checked} reports name a stop far from where their coordinates put the vehicle. The coordinates were followed.`,
  statuses: (share, checked) =>
    `At ${share} of ${checked} sampled calls, the vehicle is said to be at the stop too early or too late to have made the run next to it.`,
  'reported times': (share, checked) =>
    `${share} of ${checked} sampled times that were already past contradict the vehicle’s reports, or need an impossible speed.`,
  'dropped stops': (share, checked) =>
    `${share} of ${checked} sampled stops left the list well before or after the vehicle left them.`,
  predictions: (share, checked) =>
    `${share} of ${checked} sampled last predictions contradict what was then seen, or need an impossible speed.`,
};

export const percentOf = (part: number, whole: number): string => {
  const percent = (100 * part) / whole;
  return `${percent < 1 ? percent.toPrecision(1) : Math.round(percent)}%`;
};

export function readingIssues({ name, timeline, snapshots }: TracedStream, { doubts }: Reading): Issue[] {
  const about = {
    source: name,
    file: snapshots[0].path,
    firstTime: timeline.times[0],
    lastTime: timeline.times.at(-1),
  };
  return doubts.map(({ evidence, checked, disagreed }) => ({
    ...about,
    rule: EVIDENCE_DISTRUSTED,
    objectType: 'evidence',
    objectId: evidence,
    count: disagreed,
    details: DOUBTS[evidence](percentOf(disagreed, checked), formatCount(checked)),
  }));
}
