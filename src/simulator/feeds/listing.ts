/** When and under which IDs each run is published, with the faults of the publishing system. */
import type { FaultRates, Scenario } from '../options';
import { Random } from '../random';
import type { Run } from '../world/operation';

/** Stands for a trip descriptor, which each style spells in its own way. */
export interface Label {
  from: number;
  /** The run that the descriptor is of: another one, where an ID is shared or reused. */
  owner: Run;
  /** Seconds, below a minute, that set a new ID apart from the scheduled one, for which it is 0. */
  shift: number;
}

/** Times are those that the feed knows of: a snapshot's header time less the lag. */
export interface Listing {
  run: Run;
  from: number;
  /** The first time at which it is no longer listed. */
  until: number;
  /** In order of time. */
  labels: Label[];
  hidden: { from: number; until: number } | null;
  stepBack: { from: number; until: number; index: number } | null;
  faults: (keyof FaultRates)[];
}

export interface ListingHabits {
  /** The share of runs that get a new ID when a vehicle is assigned. */
  renamedAtDispatch: number;
  /** Whether a cancelled trip stays listed as such, or just disappears. */
  announcesCancellations: boolean;
  /** Seconds for which a completed trip stays listed. */
  listedAfterEnd?: number;
}

/** An ID counts as reused only after this long out of the feed. */
const REUSE_PAUSE = 600;

function idAtDeparture({ labels, run }: Listing): Label {
  return labels.findLast(({ from }) => from <= run.visits[0].departure) ?? labels[0];
}

function listRun(run: Run, earlier: Listing[], scenario: Scenario, habits: ListingHabits): Listing {
  const { faults, interval, seed } = scenario;
  const { visits, trip } = run;
  const listing: Listing = {
    run,
    from: Math.min(run.dayStart + trip.start - scenario.lookahead, visits[0].arrival),
    until: run.end,
    labels: [{ from: -Infinity, owner: run, shift: 0 }],
    hidden: null,
    stepBack: null,
    faults: run.change ? [run.change.kind] : [],
  };
  if (run.fate === 'cancelled') {
    if (habits.announcesCancellations) listing.until = run.dayStart + trip.end;
    listing.faults.push('cancelled');
    return listing;
  }
  if (run.fate === 'vanished') listing.faults.push('vanishing');
  else listing.until += habits.listedAfterEnd ?? 0;

  const strike = (fault: keyof FaultRates, possible: boolean, apply: (random: Random) => void): void => {
    const random = new Random(seed, fault, run.key);
    if (!possible || !random.chance(faults[fault])) return;
    apply(random);
    listing.faults.push(fault);
  };
  const borrow = (lender: Listing | undefined): void => {
    if (lender) listing.labels = [{ ...idAtDeparture(lender), from: -Infinity }];
  };
  const ahead = earlier.at(-1);
  const finished = earlier.findLast(({ until }) => until + REUSE_PAUSE <= listing.from);
  strike('sharedId', ahead !== undefined && ahead.run.end > visits[0].departure, () => borrow(ahead));
  strike('reusedId', finished !== undefined && listing.labels[0].owner === run, () => borrow(finished));

  const dispatch = new Random(seed, 'dispatch', run.key);
  if (listing.labels[0].owner === run && dispatch.chance(habits.renamedAtDispatch)) {
    listing.labels.push({ from: visits[0].arrival, owner: run, shift: dispatch.integer(1, 29) });
  }

  // A fault in mid-run has a snapshot of the moving vehicle on either side of it.
  const first = visits[0].departure + interval;
  const last = Math.min(run.end, visits[visits.length - 1].arrival) - interval;
  strike('renamed', first <= last, (random) => {
    listing.labels.push({ from: random.integer(first, last), owner: run, shift: random.integer(30, 59) });
  });
  strike('missing', first <= last - 2 * interval, (random) => {
    const from = random.integer(first, last - 2 * interval);
    listing.hidden = { from, until: from + 2 * interval };
  });
  const left = visits.filter((visit) => visit.outcome === 'served' && visit.departure + 2 * interval <= last);
  strike('steppingBack', left.length > 0, (random) => {
    const visit = random.pick(left);
    const from = visit.departure + interval;
    listing.stepBack = { from, until: from + interval, index: visits.indexOf(visit) };
  });
  strike('lingering', run.fate === 'completed', (random) => {
    listing.until += random.integer(120, 600);
  });
  return listing;
}

export function listRuns(runs: Run[], scenario: Scenario, habits: ListingHabits): Listing[] {
  const byDirection = new Map<string, Listing[]>();
  return runs.map((run) => {
    const key = `${run.trip.pattern.route.id} ${run.trip.pattern.direction}`;
    const earlier = byDirection.get(key) ?? [];
    byDirection.set(key, earlier);
    const listing = listRun(run, earlier, scenario, habits);
    earlier.push(listing);
    return listing;
  });
}
