/** Turns each fix, status, dropped stop, reported time and prediction of a run into a statement. */
import { MINUTE } from '../../base/time';
import { dueTime } from '../../trails/trail';
import type { Draft } from '../calls/draft';
import type { Visit } from '../calls/itinerary';
import { isServed } from '../events/trip';
import type { Mark } from '../paths/stretches';
import {
  ABOUT,
  arrivalAt,
  BESIDE,
  BY,
  departureFrom,
  type Evidence,
  FIX,
  FROM,
  LIKELY_AT,
  LIST,
  NONE,
  PREDICTED_ARRIVAL,
  PREDICTED_DEPARTURE,
  REPORTED_ARRIVAL,
  REPORTED_DEPARTURE,
  STATUS,
  type Trust,
} from './evidence';
import type { Lessons } from './lessons';

/** Seconds by which a snapshot's knowledge usually lags its header time. */
const USUAL_LAG = 3;
/** A fix with no timestamp of its own is of unknown age, by about this many seconds. */
const UNDATED_SPREAD = 5;
/** A fix is beside a stop within this many spreads of where vehicles stand. */
const BESIDE_SPREADS = 3;
/** Metres within which two fixes show a vehicle standing, and the speed below which one does. */
const STILL = 6;
export const STANDING_SPEED = 0.5;
/** How much likelier STOPPED_AT is of a vehicle that stops. Where it comes from GPS, passing sets it off too. */
const STAY_ODDS = { bySignal: 200, byGps: 6 };
/** Seconds by which a trip's delay differs from that at any one stop near the vehicle. */
const ONE_DELAY_SPREAD = 12;
/** Seconds. */
const JUST_PAST = 15;
/** A prediction that is overdue by more than this when the stop is still ahead has been missed. */
const OVERTAKEN = MINUTE;
/** A time given for a stop is about something else if it lies this far after the stop was left, or before the run was seen. */
const UNRELATED = { after: 10 * MINUTE, before: 12 * 60 * MINUTE };
/** The chance that the first report after a stay dates its end: where a nearer signal is known, and otherwise. */
const FIRST_SIGNAL = { passed: 0.02, nearest: 0.9 };

/** A report from this many times as far beyond a stop as the nearest comes from a later signal. */
const NEXT_SIGNAL = 1.1;

export function gatherStatements(evidence: Evidence, draft: Draft, trust: Trust, lessons: Lessons): void {
  const { visits, events, vehicle, ending } = draft;
  const { marks, course } = vehicle;
  const served = visits.filter(({ index }) => isServed(events[index].action));
  const alongOf = (visit: Visit | undefined): number => (visit && course?.path.stops[visit.waypoint]) ?? NaN;
  const reach = BESIDE_SPREADS * trust.berthSpread;
  const offsetOf = (mark: Mark, along: number): number =>
    // A vehicle that lays over has been put exactly at its terminal.
    mark.along === along ? 0 : mark.along - along - trust.berthOffset;
  evidence.clear();
  let next = 0;
  let before = NONE;
  for (let at = 0; at <= served.length; at++) {
    const visit: Visit | undefined = served[at];
    const along = visit ? alongOf(visit) : Infinity;
    let from = next;
    while (next < marks.length && offsetOf(marks[next], along) < -reach) next++;
    if (before !== NONE && stateLeaving(evidence, draft, trust, lessons, before, marks[from], from < next))
      from++;
    // What a vehicle does before its first stop is no part of the run.
    if (from < next && (at > 0 || visit?.waypoint > 0)) addFixes(evidence, draft, trust, from, next - 1);
    if (!visit) break;

    const point = evidence.addPoint(visit.index, along);
    const { maximumTime } = events[visit.index];
    evidence.ceiling[point] = maximumTime || Infinity;
    evidence.isAssumed[point] = Number(maximumTime === ending.time);
    const furthest = Math.min(reach, (alongOf(served[at + 1]) - along) / 2 || reach);
    for (from = next; next < marks.length && offsetOf(marks[next], along) <= furthest;) next++;
    // The fixes between the first and last of a stay add nothing.
    for (let each = from; each < next; each = Math.max(each + 1, next - 1))
      evidence.state(
        arrivalAt(point),
        FIX,
        BESIDE,
        marks[each].time,
        fixSpread(draft, trust),
        offsetOf(marks[each], along),
        marks[each].speed,
      );
    stateStatuses(evidence, draft, trust, point, before);
    stateTimes(evidence, draft, trust, point);
    stateListing(evidence, draft, trust, point);
    before = point;
  }
}

const fixSpread = ({ vehicle }: Draft, trust: Trust): number =>
  Number.isNaN(vehicle.habits.freshAge) ? UNDATED_SPREAD : trust.spreads[FIX];

/** Of the fixes between two stops, only the first and the last say anything about the stops. */
function addFixes(evidence: Evidence, draft: Draft, trust: Trust, first: number, last: number): void {
  const { marks } = draft.vehicle;
  // At an ordinary speed, ten metres of noise are a second.
  const spread = Math.hypot(fixSpread(draft, trust), trust.berthSpread / 10);
  const add = (from: number, to: number): void => {
    const point = evidence.addPoint(NONE, marks[from].along);
    const isStanding = to > from || marks[from].speed < STANDING_SPEED;
    evidence.reportedSpeed[point] = isStanding ? 0 : marks[from].speed;
    evidence.state(arrivalAt(point), FIX, isStanding ? BY : ABOUT, marks[from].time, spread);
    if (isStanding) evidence.state(departureFrom(point), FIX, FROM, marks[to].time, spread);
  };
  let firstEnds = first;
  let lastBegins = last;
  while (firstEnds < last && marks[firstEnds + 1].along - marks[first].along <= STILL) firstEnds++;
  while (lastBegins - 1 > firstEnds && marks[last].along - marks[lastBegins - 1].along <= STILL) lastBegins--;
  add(first, firstEnds);
  if (firstEnds < last) add(lastBegins, last);
}

/**
 * Where reports are dated by what changed, the first after a stay is the departure, unless a poll missed it. Returns
 * whether `mark` is such a report, whose place is then that of a signal and not of the vehicle.
 */
function stateLeaving(
  evidence: Evidence,
  { vehicle, sighted, visits }: Draft,
  trust: Trust,
  lessons: Lessons,
  point: number,
  mark: Mark | undefined,
  isOnLeg: boolean,
): boolean {
  const index = evidence.visit[point];
  const approach = sighted.approaches[index + 1];
  if (!vehicle.habits.datesDepartures || !approach) return false;
  const isMarked = isOnLeg && mark?.time === approach.since;
  if (isMarked) evidence.signalled[point] = mark.along - evidence.along[point];
  const isPassed =
    evidence.signalled[point] > NEXT_SIGNAL * lessons.nearestSignal(visits[index].stopId) + STILL;
  const chance = isPassed ? FIRST_SIGNAL.passed : FIRST_SIGNAL.nearest;
  evidence.state(departureFrom(point), STATUS, LIKELY_AT, approach.since, trust.spreads[STATUS], chance);
  return isMarked && !isPassed;
}

/** `before` is the point of the call before. */
function stateStatuses(evidence: Evidence, draft: Draft, trust: Trust, point: number, before: number): void {
  const { habits, marks } = draft.vehicle;
  const { stays, approaches } = draft.sighted;
  const index = evidence.visit[point];
  const stay = stays[index];
  const approach = approaches[index];
  const arrival = arrivalAt(point);
  const departure = departureFrom(point);
  const spread = trust.spreads[STATUS];
  const overreach = trust.biases[STATUS];
  const lag = Number.isNaN(habits.freshAge) ? USUAL_LAG : 0;
  const isByGps = marks.length > 0 && !habits.datesArrivals;
  if (approach && !isByGps) {
    const until = habits.datesDepartures
      ? Math.max(approach.until, approach.lastSeen - USUAL_LAG)
      : approach.until - lag;
    if (before !== NONE) evidence.state(departureFrom(before), STATUS, BY, approach.since, spread);
    if (!(until > (stay?.since ?? Infinity)))
      evidence.state(habits.showsStays ? arrival : departure, STATUS, FROM, until, spread);
  }
  const left = habits.lingers && before !== NONE ? stays[evidence.visit[before]] : undefined;
  if (left)
    evidence.state(
      arrival,
      STATUS,
      FROM,
      left.lastSeen + overreach - (habits.freshAge || USUAL_LAG),
      spread + USUAL_LAG,
    );
  if (!stay) return;
  evidence.stopOdds[point] = isByGps ? STAY_ODDS.byGps : STAY_ODDS.bySignal;
  evidence.state(arrival, STATUS, habits.datesArrivals ? ABOUT : BY, stay.since + overreach, spread);
  if (habits.datesArrivals && !habits.lingers) {
    evidence.state(departure, STATUS, FROM, stay.lastSeen - overreach - USUAL_LAG, spread + 1);
    return;
  }
  // A feed that goes on naming the stop stops renewing its timestamp once the vehicle has left.
  const hasLeft =
    habits.lingers && !habits.datesArrivals && stay.lastSeen - stay.until > habits.freshAge + USUAL_LAG;
  evidence.state(departure, STATUS, hasLeft ? ABOUT : FROM, stay.until - overreach - lag, spread);
}

/** Whether the last time given for a stop only kept up with the clock. */
const isNow = (visit: Visit, { followsClock }: Draft): boolean =>
  followsClock && dueTime(visit) <= visit.saidAt && !visit.derived && !(visit.departure > visit.arrival);

function stateListing(evidence: Evidence, draft: Draft, { biases, spreads }: Trust, point: number): void {
  const visit = draft.visits[evidence.visit[point]];
  const departure = departureFrom(point);
  // Such a time says what a status would: that the stop had not been left.
  if (isNow(visit, draft))
    evidence.state(departure, STATUS, FROM, dueTime(visit) - biases[STATUS], spreads[STATUS]);
  else if (draft.dropsStops)
    evidence.state(
      departure,
      LIST,
      FROM,
      visit.listedUntil - USUAL_LAG,
      Math.max(spreads[LIST], spreads[STATUS]),
    );
  if (draft.dropsStops) evidence.state(departure, LIST, BY, visit.droppedAt, spreads[LIST]);
}

function stateTimes(evidence: Evidence, draft: Draft, trust: Trust, point: number): void {
  const { timeline } = draft;
  const index = evidence.visit[point];
  const visit = draft.visits[index];
  if (visit.unlisted || visit.interpolated) return;
  const { minimumTime, maximumTime } = draft.events[index];
  const state = (moment: number, time: number, saidAt: number): void => {
    const isDeparture = moment === departureFrom(point);
    if (time > maximumTime + UNRELATED.after || time < saidAt - UNRELATED.before) return;
    const foreseen = isDeparture ? PREDICTED_DEPARTURE : PREDICTED_ARRIVAL;
    if (time <= saidAt && !visit.derived) {
      const source = isDeparture ? REPORTED_DEPARTURE : REPORTED_ARRIVAL;
      // A time that is only just past may be the last prediction, left standing.
      const doubt =
        saidAt - time < JUST_PAST
          ? trust.spreads[foreseen] / 2 + trust.drift * Math.max(0, 3 * USUAL_LAG - (saidAt - time))
          : 0;
      return evidence.state(
        moment,
        source,
        ABOUT,
        time - trust.biases[source],
        Math.max(trust.spreads[source], doubt),
      );
    }
    // A prediction says little of what happened deep inside an outage, or once the vehicle is seen to miss it.
    if (timeline.downtime(saidAt, time) > timeline.patience || time < minimumTime - OVERTAKEN) return;
    // A delay that is carried on from another stop is at least as old as the poll.
    const ahead = Math.max(time - saidAt + 2 * USUAL_LAG, visit.derived ? (timeline.interval ?? 0) : 0);
    evidence.state(
      moment,
      foreseen,
      ABOUT,
      time - trust.biases[foreseen],
      Math.hypot(trust.spreads[foreseen], trust.drift * ahead, draft.givesOneDelay ? ONE_DELAY_SPREAD : 0),
    );
  };

  const { arrival, departure, saidAt } = visit;
  const isOneTime = arrival === departure;
  if (isNow(visit, draft)) {
    state(arrivalAt(point), visit.predicted, visit.predictedAt);
  } else if (isOneTime && visit.call === 0) {
    state(departureFrom(point), departure, saidAt);
  } else {
    state(arrivalAt(point), arrival, saidAt);
    if (!isOneTime || (departure <= saidAt && !visit.derived)) state(departureFrom(point), departure, saidAt);
  }
}
