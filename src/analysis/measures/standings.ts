/**
 * Punctuality, wait and bunching at once, for several groupings at once. The Overview needs them all before it can
 * show anything, and one pass over the rows takes a tenth of the time that each measure would in turn.
 */
import type { LocalClock } from '../../base/periods';
import { HOUR } from '../../base/time';
import { LONGEST_HEADWAY } from '../headways';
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
  const { rows, observer, calls } = selection;
  const { trip, departure, arrival, lines, lineOfTrip, dayOfTrip } = calls;
  const { observed, scheduled, typical } = selection.headways();
  const all: Standings = {
    total: new Standing(),
    trips: 0,
    byRoute: new Map(),
    byDay: new Map(),
    byHour: new Map(),
  };
  const { logbook } = observer;
  const sums = new Sums();
  // Each turn takes the rows of one trip in one hour, which belong to the same groups.
  for (let at = 0, lastTrip = -1; at < rows.length;) {
    const first = rows[at];
    if (!isObserved(logbook, first)) {
      at++;
      continue;
    }
    const own = trip[first];
    if (own !== lastTrip) all.trips++;
    lastTrip = own;
    const time = departure[first] || arrival[first];
    const start = time - (clock.at(time) % HOUR);
    const route = standingIn(all.byRoute, lines[lineOfTrip[own]].routeId);
    const day = standingIn(all.byDay, dayOfTrip[own]);
    const hour = standingIn(all.byHour, clock.hourAt(time));
    for (; at < rows.length && trip[rows[at]] === own; at++) {
      const row = rows[at];
      if (!isObserved(logbook, row)) continue;
      const elapsed = (departure[row] || arrival[row]) - start;
      if (elapsed < 0 || elapsed >= HOUR) break;
      sums.calls++;
      if (judgeTiming(observer, row) === KEEP) sums.timed[timeliness(observer.delayAt(row), early, late)]++;
      const headway = observed[row];
      if (Number.isNaN(headway)) continue;
      sums.add(headway, scheduled[row]);
      if (isBunched(headway, scheduled[row], typical[row])) sums.bunched++;
      const length = headway | 0;
      all.total.lengths[length]++;
      route.lengths[length]++;
      day.lengths[length]++;
      hour.lengths[length]++;
    }
    sums.addTo(all.total);
    sums.addTo(route);
    sums.addTo(day);
    sums.addTo(hour);
    sums.clear();
  }
  return all;
}
