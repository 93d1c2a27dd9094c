/** What the agency knows and expects of a run at one moment. Every style of feed is written from this. */
import type { Scenario } from '../options';
import { Random } from '../random';
import { shareOfHop } from '../world/driving';
import { pointAlong, type StreetPoint } from '../world/geometry';
import { type Call, PLANNED_DWELL } from '../world/network';
import type { Run } from '../world/operation';
import type { Label, Listing } from './listing';

export interface Forecast {
  call: Call;
  arrival: number;
  departure: number;
  skipped: boolean;
}

export interface Report {
  run: Run;
  label: Label;
  /** The moment that it describes. */
  time: number;
  /** `planned` has no vehicle yet; `standing` is at the first of `ahead`. */
  state: 'planned' | 'standing' | 'moving' | 'finished' | 'cancelled';
  /** How many of the run's visits lie behind. */
  passed: number;
  ahead: Forecast[];
}

/** A prediction's noise has this deviation in seconds, plus a share of the time still to go. */
const NOISE_FLOOR = 1.5;
const NOISE_SHARE = 0.04;
const LEAST_NOTICE = 2;

/**
 * Predictions use only where the vehicle is and the planned times from there on, never the future.
 * So their error is the traffic and dwell still to come, and shrinks as the vehicle nears.
 */
function forecast({ run, state, passed, time }: Report, seed: number): Forecast[] {
  const changed = run.change !== null && time >= run.change.announced;
  const calls = changed ? run.visits : run.trip.pattern.calls;
  const start = run.dayStart + run.trip.start;
  const ahead: Forecast[] = [];
  let departure = 0;
  for (let i = passed; i < calls.length; i++) {
    const call = calls[i];
    const skipped = changed && run.visits[i].outcome === 'skipped';
    let arrival = departure + call.runTime;
    if (i === passed && state === 'planned') arrival = Math.max(start, time + 60);
    else if (i === passed && state === 'standing') arrival = run.visits[i].arrival;
    else if (i === passed) {
      const toGo = (1 - shareOfHop(run.visits, i, time)) * call.runTime;
      const noise = new Random(seed, run.key, time).normal(NOISE_FLOOR + NOISE_SHARE * toGo);
      arrival = time + Math.max(1, Math.round(toGo + noise));
    }
    departure = i === 0 ? Math.max(arrival, start) : arrival + (skipped ? 0 : PLANNED_DWELL);
    departure = Math.max(departure, time + LEAST_NOTICE);
    ahead.push({ call, arrival, departure, skipped });
  }
  return ahead;
}

/** `null` while the run is not in the feed. */
export function reportOn(listing: Listing, time: number, { seed }: Scenario): Report | null {
  const { run, labels, hidden, stepBack } = listing;
  const during = (span: { from: number; until: number }): boolean => span.from <= time && time < span.until;
  if (!during(listing) || (hidden && during(hidden))) return null;

  const label = labels.findLast(({ from }) => from <= time) ?? labels[0];
  const report: Report = { run, label, time, state: 'planned', passed: 0, ahead: [] };
  if (time >= run.end) {
    return run.fate === 'cancelled'
      ? { ...report, state: 'cancelled' }
      : { ...report, state: 'finished', passed: run.visits.length };
  }
  if (stepBack && during(stepBack)) {
    report.passed = stepBack.index;
    report.state = 'standing';
  } else if (time >= run.visits[0].arrival) {
    report.passed = run.visits.findIndex((visit) => visit.departure > time);
    report.state = time >= run.visits[report.passed].arrival ? 'standing' : 'moving';
  }
  report.ahead = forecast(report, seed);
  return report;
}

export function isOnTheRoad({ state }: Report): boolean {
  return state === 'standing' || state === 'moving';
}

/** The stop at which a vehicle on the road stands, or will stand next. */
export function nextStop({ ahead }: Report): Forecast {
  return ahead.find(({ skipped }) => !skipped) ?? ahead[0];
}

/** The stops left behind, with their actual times. */
export function behind({ run, passed }: Report): Forecast[] {
  return run.visits.slice(0, passed).map((visit) => ({
    call: visit,
    arrival: visit.arrival,
    departure: visit.departure,
    skipped: visit.outcome === 'skipped',
  }));
}

/** The GPS fix of a waiting, standing or moving vehicle, with its speed in metres a second. */
export function locate(
  { run, state, passed, time }: Report,
  { seed, gpsNoise }: Scenario,
): StreetPoint & { speed: number } {
  const { visits } = run;
  const hop = Math.max(passed, 1);
  const at = (moment: number): StreetPoint => pointAlong(visits[hop].path, shareOfHop(visits, hop, moment));
  const point = state === 'moving' ? at(time) : pointAlong(visits[hop].path, passed === 0 ? 0 : 1);
  const next = state === 'moving' ? at(time + 1) : point;
  const random = new Random(seed, 'gps', run.key, time);
  return {
    x: point.x + random.normal(gpsNoise),
    y: point.y + random.normal(gpsNoise),
    heading: point.heading,
    speed: Math.hypot(next.x - point.x, next.y - point.y),
  };
}
