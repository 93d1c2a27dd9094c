/** Says what was distrusted or put right in working out a stream's trips. It changes results, so it is said even with the checks off. */
import { sumOf } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import { type Ledger, LOSSES } from '../../trips/ledger';
import type { Doubt, Reading } from '../../trips/reading';
import type { RepairLog } from '../../trips/repairs/kinds';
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

const STREAM_REPAIRED: Rule = {
  code: 'StreamRepaired',
  severity: 'Warning',
  explanation:
    'The feed has a fault that would lose stop events or make them wrong. The evidence for it is clear, so it was put right, unless that repair is switched off.',
  fix: 'Correct the feed. To see it as it is, switch the repair off in Settings, or with --skip-repair.',
};

const REPORTS_UNUSED: Rule = {
  code: 'ReportsUnused',
  severity: 'Warning',
  explanation: 'Over a fifth of the stream’s trip updates and positions went into no trip.',
  fix: 'The details give the cause and its remedy. The Overview links to examples.',
};

const NO_STOPS_SERVED: Rule = {
  code: 'NoStopsServed',
  severity: 'Warning',
  explanation: 'The stream holds trip updates or positions, but shows no vehicle serving any stop.',
  fix: 'The details give the cause and its remedy.',
};

export const READING_RULES: readonly Rule[] = [
  EVIDENCE_DISTRUSTED,
  STREAM_REPAIRED,
  REPORTS_UNUSED,
  NO_STOPS_SERVED,
];

const MOST_UNUSED = 0.2;
/** In a shorter recording than this many seconds, no vehicle need have got anywhere. */
const SHORTEST_TELLING = 120;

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

export function readingIssues(stream: TracedStream, { doubts, ledger }: Reading): Issue[] {
  const { name, timeline, snapshots, repairs } = stream;
  const about = {
    source: name,
    file: snapshots[0].path,
    firstTime: timeline.times[0],
    lastTime: timeline.times.at(-1),
  };
  const issues = doubts.telling.map(({ evidence, checked, disagreed }): Issue => ({
    ...about,
    rule: EVIDENCE_DISTRUSTED,
    objectType: 'evidence',
    objectId: evidence,
    count: disagreed,
    details: DOUBTS[evidence](percentOf(disagreed, checked), formatCount(checked)),
  }));
  issues.push(...repairIssues(repairs.log, about));
  const loss = lossOf(stream, ledger);
  return loss ? [...issues, { ...about, ...loss, objectType: 'stream', objectId: name }] : issues;
}

export const repairIssues = (
  log: RepairLog,
  about: Pick<Issue, 'source' | 'file' | 'firstTime' | 'lastTime'>,
): Issue[] =>
  log.repairs.map((repair) => ({
    ...about,
    rule: STREAM_REPAIRED,
    objectType: 'repair',
    objectId: repair.kind,
    count: repair.count,
    details: log.describe(repair),
  }));

function lossOf(
  { timeline: { times } }: TracedStream,
  { used, served, losses }: Ledger,
): Pick<Issue, 'rule' | 'count' | 'details'> | undefined {
  const unused = sumOf(losses, ({ reports }) => reports);
  if (unused > MOST_UNUSED * (used + unused)) {
    const { cause, remedy } = LOSSES[losses[0].kind];
    const details = `${percentOf(unused, used + unused)} of its ${plural(used + unused, 'report')} went into no trip. ${cause} ${remedy}`;
    return { rule: served > 0 ? REPORTS_UNUSED : NO_STOPS_SERVED, count: unused, details };
  }
  if (served > 0 || used === 0 || times[times.length - 1] - times[0] < SHORTEST_TELLING) return undefined;
  const details =
    'No trip is seen to get past a stop: its list of stops never moves on, and its times are never reached. Check that the feed was live, that its times are Unix seconds, and that the schedule of that day is open.';
  return { rule: NO_STOPS_SERVED, count: used, details };
}
