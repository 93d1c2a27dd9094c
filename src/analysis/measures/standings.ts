/**
 * Punctuality, wait and bunching at once, for several groupings at once. The Overview needs them all before it can
 * show anything, and one pass over the rows takes a tenth of the time that each measure would in turn.
 */
import type { LocalClock } from '../../base/periods';
import { HOUR } from '../../base/time';
import { type Headways, LONGEST_HEADWAY } from '../headways';
import { isObserved } from '../served';
import { rankedIn } from '../statistics';
import { EARLY, isBunched, judgeTiming, LATE, ON_TIME, type Selection, timeliness } from './eventMeasures';
import { type Figures, KEEP, percent } from './measure';
import { WaitSums } from './waits';

class Sums extends WaitSums {
  calls = 0;
  /** By `timeliness`. */
  readonly timed = new Float64Array(3);
  bunched = 0;

  /** Adds these sums to others. */
  addTo(whole: Sums): void {
    whole.calls += this.calls;
    whole.bunched += this.bunched;
    for (let at = 0; at < 3; at++) whole.timed[at] += this.timed[at];
    whole.addAll(this);
  }

  override clear(): void {
    super.clear();
    this.calls = this.bunched = this.timed[0] = this.timed[1] = this.timed[2] = 0;
  }
}

export class Standing extends Sums {
  /** How many headways there were of each whole number of seconds. */
  readonly lengths = new Int32Array(LONGEST_HEADWAY + 1);

  figures(): Figures {
    const { sample_size: headways, against_schedule, ...waits } = this.waits();
    const timed = this.timed[0] + this.timed[1] + this.timed[2];
    const middle = (rank: number): number => rankedIn(this.lengths, 0, rank);
    return {
      calls: this.calls,
      timed_calls: timed,
      on_time_percent: percent(this.timed[ON_TIME], timed),
      early_percent: percent(this.timed[EARLY], timed),
      late_percent: percent(this.timed[LATE], timed),
      headways,
      median: headways > 0 ? Math.round((middle((headways - 1) >> 1) + middle(headways >> 1)) / 2) : NaN,
      ...waits,
      against_schedule,
      bunched_percent: percent(this.bunched, headways),
    };
  }
}

/** Each of these holds only the groups that have an observed call. */
export interface Standings {
  total: Standing;
  /** How many trips have one. */
  trips: number;
  byRoute: Map<string, Standing>;
  byDay: Map<number, Standing>;
  byHour: Map<number, Standing>;
}

function standingIn<Key>(standings: Map<Key, Standing>, key: Key): Standing {
  let standing = standings.get(key);
  if (!standing) standings.set(key, (standing = new Standing()));
  return standing;
}

export function standingsIn(selection: Selection, early: number, late: number, clock: LocalClock): Standings {
  const counter = new Counter(selection, early, late, clock);
  for (let at = 0; at < selection.rows.length;) at = counter.countFrom(at);
  const { all } = counter;
  for (const route of all.byRoute.values()) {
    route.addTo(all.total);
    for (let length = 0; length <= LONGEST_HEADWAY; length++)
      all.total.lengths[length] += route.lengths[length];
  }
  return all;
}

class Counter {
  readonly all: Standings = {
    total: new Standing(),
    trips: 0,
    byRoute: new Map(),
    byDay: new Map(),
    byHour: new Map(),
  };
  private readonly headways: Headways;
  private readonly sums = new Sums();
  private lastTrip = -1;

  constructor(
    private readonly selection: Selection,
    private readonly early: number,
    private readonly late: number,
    private readonly clock: LocalClock,
  ) {
    this.headways = selection.headways();
  }

  /** Takes the rows of one trip in one hour, which belong to the same groups, and gives where they end. */
  countFrom(at: number): number {
    const { all, sums, clock } = this;
    const { rows, observer, calls } = this.selection;
    const { trip, departure, arrival, lines, lineOfTrip, dayOfTrip } = calls;
    const { logbook } = observer;
    const first = rows[at];
    if (!isObserved(logbook, first)) return at + 1;
    const own = trip[first];
    if (own !== this.lastTrip) all.trips++;
    this.lastTrip = own;
    const time = departure[first] || arrival[first];
    const start = time - (clock.at(time) % HOUR);
    const route = standingIn(all.byRoute, lines[lineOfTrip[own]].routeId);
    const day = standingIn(all.byDay, dayOfTrip[own]);
    const hour = standingIn(all.byHour, clock.hourAt(time));
    const end = this.countCalls(at, start);
    this.countHeadways(at, end, route.lengths, day.lengths, hour.lengths);
    sums.addTo(route);
    sums.addTo(day);
    sums.addTo(hour);
    sums.clear();
    return end;
  }

  // Each loop is a method of its own, so that all that it calls is compiled into it.

  /** Those of one trip in the hour from `start`. It gives where they end. */
  private countCalls(at: number, start: number): number {
    const { sums, early, late } = this;
    const { rows, observer, calls } = this.selection;
    const { trip, departure, arrival } = calls;
    const { logbook } = observer;
    const { timed } = sums;
    for (const own = trip[rows[at]]; at < rows.length && trip[rows[at]] === own; at++) {
      const row = rows[at];
      if (!isObserved(logbook, row)) continue;
      const elapsed = (departure[row] || arrival[row]) - start;
      if (elapsed < 0 || elapsed >= HOUR) break;
      sums.calls++;
      if (judgeTiming(observer, row) === KEEP) timed[timeliness(observer.delayAt(row), early, late)]++;
    }
    return at;
  }

  private countHeadways(
    from: number,
    to: number,
    route: Int32Array,
    day: Int32Array,
    hour: Int32Array,
  ): void {
    const { sums, headways } = this;
    const { rows } = this.selection;
    for (let at = from; at < to; at++) {
      const row = rows[at];
      const headway = headways.observed(row);
      if (Number.isNaN(headway)) continue;
      const scheduled = headways.scheduled(row);
      sums.add(headway, scheduled);
      if (isBunched(headway, scheduled, headways.typical(row))) sums.bunched++;
      const length = headway | 0;
      route[length]++;
      day[length]++;
      hour[length]++;
    }
  }
}
