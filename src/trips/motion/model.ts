/** One model of motion for every style of feed: it times the calls of drafted runs. */
import { MINUTE } from '../../base/time';
import { dueTime } from '../../trails/trail';
import type { Draft } from '../calls/draft';
import { BOARDING } from '../calls/vehicle';
import type { StopEvent } from '../events/trip';
import type { Basis } from '../events/vocabulary';
import {
  ABOUT,
  arrivalAt,
  BESIDE,
  departureFrom,
  Evidence,
  FIX,
  FROM,
  LIKELY_AT,
  NONE,
  REPORTED_DEPARTURE,
  STATUS,
  type Trust,
} from './evidence';
import { expectMotion } from './expectations';
import { Fit } from './fit';
import { Lessons } from './lessons';
import { type Handling, handlingOf } from './modes';
import { gatherStatements } from './statements';
import { CHECKED_SOURCES, type Disagreement, FULL_TRUST, habitualError, TrustMeter } from './trust';

/** A time that could be further off than this is no estimate. */
const WIDEST_MARGIN = 10 * MINUTE;
/** A dwell teaches something only where both of its ends are known to this many seconds. */
const TELLING_MARGIN = 30;

/** Seconds by which a dwell that nothing shows may differ from the usual one. */
const UNSEEN_DWELL = 20;

let shared = new Fit(new Evidence(0));

/** The fit's arrays are reused from run to run. */
function prepare(draft: Draft, trust: Trust, lessons: Lessons): { fit: Fit; handling: Handling } {
  if (draft.visits.length > shared.evidence.mostCalls)
    shared = new Fit(new Evidence(2 * draft.visits.length));
  const handling = handlingOfRun(draft);
  gatherStatements(shared.evidence, draft, trust, lessons);
  expectMotion(shared.evidence, draft, handling, lessons);
  return { fit: shared, handling };
}

const handlingOfRun = ({ mode, vehicle }: Draft): Handling => handlingOf(mode, vehicle.course?.path);

function solve(draft: Draft, trust: Trust, lessons: Lessons): Fit {
  const { fit, handling } = prepare(draft, trust, lessons);
  fit.solve(draft, trust, handling);
  return fit;
}

/** From a sample of one stream's runs on one day. */
export function measureTrust(sample: readonly Draft[]): { trust: Trust; disagreements: Disagreement[] } {
  const meter = new TrustMeter();
  for (const draft of sample) meter.noteRun(draft, handlingOfRun(draft));
  const trust: Trust = {
    ...meter.berthsAndDrift,
    spreads: [...FULL_TRUST.spreads],
    biases: [...FULL_TRUST.biases],
  };
  const untaught = new Lessons();
  // Each source is held against the better ones as far as those have proved true.
  for (const source of CHECKED_SOURCES) {
    for (const draft of sample) meter.noteStatements(prepare(draft, trust, untaught).fit.evidence, source);
    [trust.biases[source], trust.spreads[source]] = meter.errorOf(source);
  }
  return { trust, disagreements: meter.disagreements };
}

/** From a sample of one route's runs on one day. */
export function learnFrom(sample: Iterable<Draft>, trust: Trust): Lessons {
  const lessons = new Lessons();
  for (const draft of sample) teach(lessons, draft, solve(draft, trust, lessons));
  lessons.conclude();
  return lessons;
}

function teach(lessons: Lessons, { visits }: Draft, { evidence, times, margins, stopped }: Fit): void {
  let before = NONE;
  for (let point = 0; point < evidence.points; point++) {
    const index = evidence.visit[point];
    if (index === NONE) continue;
    const arrival = arrivalAt(point);
    const departure = departureFrom(point);
    const { stopId, call } = visits[index];
    lessons.noteSignal(stopId, evidence.signalled[point]);
    if (call !== 0 && index < visits.length - 1 && times[arrival] > 0) {
      const isTelling =
        stopped[point] > 0.5 && Math.max(margins[arrival], margins[departure]) <= TELLING_MARGIN;
      lessons.noteCall(stopId, stopped[point], isTelling ? times[departure] - times[arrival] : NaN);
    }
    if (before !== NONE) {
      const losses =
        (stopped[before] > 0.5 ? evidence.startLoss[before + 1] : 0) +
        (stopped[point] > 0.5 ? evidence.endLoss[point] : 0);
      const seconds = times[arrival] - times[departureFrom(before)] - losses;
      const doubt = Math.min(margins[arrival], margins[departureFrom(before)]) / 2;
      if (seconds > 0)
        lessons.noteRun(
          visits[evidence.visit[before]].stopId,
          stopId,
          seconds,
          doubt,
          evidence.along[point] - evidence.along[before],
        );
    }
    before = point;
  }
}

/** Fills in the times of the draft's events. They depend on nothing but these arguments. */
export function timeRun(draft: Draft, trust: Trust, lessons: Lessons): void {
  const { evidence, times, margins } = solve(draft, trust, lessons);
  for (let point = 0; point < evidence.points; point++) {
    const arrival = arrivalAt(point);
    const departure = departureFrom(point);
    if (evidence.visit[point] === NONE || !(times[arrival] <= times[departure])) continue;
    if (Math.min(margins[arrival], margins[departure]) > WIDEST_MARGIN) continue;
    const event = draft.events[evidence.visit[point]];
    event.arrival = times[arrival];
    event.departure = times[departure];
    event.arrivalMargin = margins[arrival];
    event.departureMargin = margins[departure];
    event.basis = basisOf(evidence, point, draft);
    if (draft.vehicle.marks.length === 0) {
      allowForUnseenDwell(event, evidence, point);
      allowForHabits(event, evidence, point, trust);
    }
    trimEnds(event, evidence, point, draft);
  }
  predict(draft);
}

/** Where the feed speaks of only one end of a stay, the other rests on a guess at the dwell. */
function allowForUnseenDwell(event: StopEvent, evidence: Evidence, point: number): void {
  if (evidence.stopOdds[point] > 1) return;
  if (!evidence.has(departureFrom(point), ABOUT))
    event.departureMargin = Math.max(event.departureMargin, UNSEEN_DWELL);
  else if (!evidence.has(arrivalAt(point), ABOUT))
    event.arrivalMargin = Math.max(event.arrivalMargin, UNSEEN_DWELL);
}

/** A source that is off as a habit is off the same way at the stops nearby, so they cannot narrow its error. */
function allowForHabits(event: StopEvent, evidence: Evidence, point: number, trust: Trust): void {
  const { first, next, kind, source } = evidence;
  let error = evidence.stopOdds[point] > 1 ? habitualError(trust, STATUS) : Infinity;
  for (let moment = arrivalAt(point); moment <= departureFrom(point); moment++) {
    for (let at = first[moment]; at !== NONE; at = next[at])
      if (kind[at] === ABOUT) error = Math.min(error, habitualError(trust, source[at]));
  }
  if (error === 0 || error === Infinity) return;
  event.arrivalMargin = Math.round(Math.hypot(event.arrivalMargin, error));
  event.departureMargin = Math.round(Math.hypot(event.departureMargin, error));
}

/** Before a run's first stop and after the last that it was seen at, a stay lasts only as far as the evidence shows. */
function trimEnds(event: StopEvent, evidence: Evidence, point: number, { visits, sighted }: Draft): void {
  const arrival = arrivalAt(point);
  const departure = departureFrom(point);
  const index = evidence.visit[point];
  const stay = sighted.stays[index];
  let since = stay?.since ?? Infinity;
  let until = stay?.until ?? -Infinity;
  for (let moment = arrival; moment <= departure; moment++) {
    for (let at = evidence.first[moment]; at !== NONE; at = evidence.next[at]) {
      if (evidence.kind[at] === BESIDE)
        since = Math.min(since, Math.max(evidence.time[at], event.departure - BOARDING));
      if (evidence.kind[at] === BESIDE || (evidence.kind[at] === FROM && moment === departure))
        until = Math.max(until, evidence.time[at]);
    }
  }
  const isOrigin = point === 0 && index === 0 && (visits[0].call === 0 || Number.isNaN(visits[0].arrival));
  if (isOrigin && !evidence.has(arrival, ABOUT) && (visits[0].call === 0 || since === Infinity))
    event.arrival = Math.max(event.arrival, Math.min(since, event.departure));
  const isSeenToLeave =
    point + 1 < evidence.points || evidence.has(departure, ABOUT) || evidence.has(departure, LIKELY_AT);
  if (!isSeenToLeave && (index === visits.length - 1 || Number.isNaN(event.maximumTime)))
    event.departure = Math.max(event.arrival, Math.round(Math.min(until, event.departure)));
}

/** Seconds that stand for the worth of fixes around a call, and of a stay that is not dated. */
const WORTH = { beside: 4, around: 8, stay: 3 };

/** The kind of evidence that pins a call most closely. */
function basisOf(evidence: Evidence, point: number, { visits, sighted, vehicle }: Draft): Basis {
  const { first, next, kind, source, spread } = evidence;
  const visit = visits[evidence.visit[point]];
  const along = evidence.along[point];
  const isTraced =
    vehicle.marks.length > 0 &&
    (vehicle.marks[0].along <= along || visit.call === 0) &&
    along <= vehicle.marks[vehicle.marks.length - 1].along;
  let basis: Basis = isTraced ? 'gps' : visit.unlisted && visit.derived ? 'prediction' : 'interpolated';
  let best = isTraced ? WORTH.around : Infinity;
  for (let moment = arrivalAt(point); moment <= departureFrom(point); moment++) {
    for (let at = first[moment]; at !== NONE; at = next[at]) {
      const worth =
        kind[at] === BESIDE ? WORTH.beside : kind[at] === ABOUT ? spread[at] + (moment % 2) : Infinity;
      if (worth >= best) continue;
      best = worth;
      basis =
        source[at] === FIX
          ? 'gps'
          : source[at] === STATUS
            ? 'vehicle'
            : source[at] <= REPORTED_DEPARTURE
              ? 'reported'
              : 'prediction';
    }
  }
  return sighted.stays[visit.index] && (best > WORTH.stay || basis === 'prediction') ? 'vehicle' : basis;
}

/** The last word on the stops that the data ends before. */
function predict({ events, visits }: Draft): void {
  let floor = -Infinity;
  events.forEach((event, at) => {
    const visit = visits[at];
    if (event.action === 'EN_ROUTE_TO' && !Number.isNaN(dueTime(visit))) {
      event.arrival = Math.max(dueTime(visit), floor);
      event.departure = Math.max(visit.departure || 0, event.arrival);
      event.basis = 'prediction';
    }
    if (event.basis !== '') floor = event.departure;
  });
}
