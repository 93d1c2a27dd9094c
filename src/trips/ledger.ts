/** Counts what became of a stream's reports. A report is one trip update or position in one snapshot. */
import { getOrAdd } from '../base/collections';
import { tripNameOf, vehicleOf } from '../realtime/subject';
import type { Source } from './events/trip';

/** Why reports went into no trip, and what to do about it. */
export const LOSSES = {
  nameless: {
    cause: 'They name no trip, and seem to be out of service or to follow no route of a schedule.',
    remedy:
      'Vehicles out of service are expected here. For the others, open the schedule that was in force, or add trip_id to the feed.',
  },
  unmatched: {
    cause: 'They name no stops, and no open schedule gives those of their trip.',
    remedy: 'Open the schedule that was in force on that day.',
  },
  noStops: {
    cause: 'Their trip’s updates list no stops.',
    remedy: 'Leave a trip out of the feed until it has stops to list, or mark it CANCELED.',
  },
  offPath: {
    cause: 'Their coordinates are never on their trip’s path.',
    remedy:
      'Check the coordinates against the schedule’s stops and shapes, and that the schedule is of the same day.',
  },
  unmoved: {
    cause: 'Their vehicle only lingers under a trip’s ID, before or after the trip’s updates.',
    remedy: 'Clear trip_id when a trip ends.',
  },
  stuck: {
    cause: 'Their trip leaves the feed without ever getting past the stop that they first name.',
    remedy: 'Move the stop on as the vehicle goes, and mark trips that do not run as CANCELED.',
  },
  misnamed: {
    cause: 'Their vehicle was on a trip that they do not name, and which is found from other reports.',
    remedy: 'Give a vehicle’s position the same trip_id as its trip update.',
  },
  rerun: {
    cause: 'They go over a few stops of a trip that the same vehicle had run, or went on to run.',
    remedy: 'Change trip_id at the terminal, and set it no sooner.',
  },
  phantom: {
    cause: 'They only repeat the timetable, beside the update of the vehicle that ran the trip.',
    remedy: 'Publish one update for each trip.',
  },
  stale: {
    cause: 'They are old entities, sent again under a new header.',
    remedy: 'Serve the feed from one source, or from caches that agree.',
  },
  sameTime: {
    cause: 'Their snapshots bear the time of an earlier one, and nothing else dates them.',
    remedy: 'Renew the header’s timestamp, or put the time of fetching in each file’s name.',
  },
} as const;

export type LossKind = keyof typeof LOSSES;

export interface Loss {
  kind: LossKind;
  reports: number;
  /** The first few: when, and which trip or vehicle. */
  examples: { time: number; type: 'trip' | 'vehicle'; name: string }[];
}

const MOST_EXAMPLES = 3;

export class Ledger {
  used = 0;
  /** The calls served by the trips that its reports went into. */
  served = 0;
  private readonly byKind = new Map<LossKind, Loss>();

  /** The largest first. */
  get losses(): Loss[] {
    return [...this.byKind.values()].sort((a, b) => b.reports - a.reports);
  }

  use(reports: number, served: number): void {
    this.used += reports;
    this.served += served;
  }

  lose(kind: LossKind, reports: number, example: Loss['examples'][number]): void {
    if (reports <= 0) return;
    const loss = getOrAdd(this.byKind, kind, () => ({ kind, reports: 0, examples: [] }));
    loss.reports += reports;
    if (loss.examples.length < MOST_EXAMPLES && !loss.examples.some(({ name }) => name === example.name))
      loss.examples.push(example);
  }
}

export function exampleOf({
  reader,
  trail: { kind, subject },
  first,
}: Omit<Source, 'last'>): Loss['examples'][number] {
  const time = reader.timeline.times[first];
  const name =
    kind === 'position'
      ? vehicleOf(subject) || tripNameOf(subject)
      : tripNameOf(subject) || vehicleOf(subject);
  return { time, type: kind === 'position' ? 'vehicle' : 'trip', name: name || subject.entityId };
}
