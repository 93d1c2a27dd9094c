/**
 * What a run is expected to do before its own times are weighed: as the day's other runs did, else at its own
 * speed, else at the timetable's, else as its mode usually does.
 */
import { clamp } from '../../base/statistics';
import { MINUTE } from '../../base/time';
import type { Draft } from '../calls/draft';
import type { Visit } from '../calls/itinerary';
import { cruisingSpeed } from '../paths/laps';
import { type Evidence, NONE } from './evidence';
import type { Lessons } from './lessons';
import { type Handling, secondsFromStand } from './modes';

/** The spread of a cruising time as a share of it, by where it comes from. */
const SPREADS = { ownSpeed: 0.15, timetable: 0.2, mode: 0.35, nothing: 0.7 };
/** Seconds for a leg of which nothing at all is known. */
const ANY_LEG = MINUTE;
/** Timetables round to the minute, so a leg's pace is taken over at least this long. */
const SHORTEST_STRETCH = 5 * MINUTE;
/** What is expected beforehand counts as this many of the day's runs. */
const PRIOR_RUNS = { leg: 3, stop: 3, route: 20 };
/** Of a dwell: the spread as a share of the usual, and the chance of a hold-up. */
const DWELL = { spread: 0.4, holdShare: 0.2 };
/** A vehicle at either end of its trip mostly lays over. */
const LAYOVER = { holdShare: 0.8, hold: 2 * MINUTE };
/** No call is ever certain to be a stop, or certain not to be. */
const LEAST_CHANCE = 1e-4;

const blend = (prior: number, weight: number, learnt: number, count: number): number =>
  Number.isNaN(learnt) ? prior : (prior * weight + learnt * count) / (weight + count);

export function expectMotion(evidence: Evidence, draft: Draft, handling: Handling, lessons: Lessons): void {
  const { points, visit } = evidence;
  const { route } = lessons;
  const usual: Handling = {
    ...handling,
    stopShare: blend(handling.stopShare, PRIOR_RUNS.route, route.stops / route.calls, route.calls),
    dwell: blend(handling.dwell, PRIOR_RUNS.route, route.dwell, route.stops),
  };
  const legs = new Legs(evidence, draft, usual, lessons);
  for (let point = 0, from = 0; point < points; point++) {
    expectDwell(evidence, draft, usual, lessons, point);
    if (point > from && (visit[point] !== NONE || point === points - 1)) {
      legs.expect(from, point);
      from = point;
    }
  }
  evidence.speed[0] = points > 1 ? evidence.speed[1] : handling.cruise;
}

function expectDwell(
  evidence: Evidence,
  { visits }: Draft,
  usual: Handling,
  lessons: Lessons,
  point: number,
): void {
  const { dwell } = evidence;
  const index = evidence.visit[point];
  const lesson = index === NONE ? undefined : lessons.stop(visits[index].stopId);
  const isTerminal = index !== NONE && (visits[index].call === 0 || index === visits.length - 1);
  const share = lesson
    ? blend(usual.stopShare, PRIOR_RUNS.stop, lesson.stops / lesson.calls, lesson.calls)
    : usual.stopShare;
  const odds = (evidence.stopOdds[point] * share) / (1 - share);
  // A fix between stops is a point to pass, unless the vehicle stood there.
  evidence.stopShare[point] =
    index === NONE
      ? Number(evidence.reportedSpeed[point] === 0)
      : clamp(isTerminal ? 1 : odds / (1 + odds), LEAST_CHANCE, 1 - LEAST_CHANCE);
  const seconds = lesson ? blend(usual.dwell, PRIOR_RUNS.stop, lesson.dwell, lesson.stops) : usual.dwell;
  dwell.least[point] = 0;
  dwell.usual[point] = seconds;
  dwell.spread[point] = DWELL.spread * seconds;
  dwell.holdShare[point] = isTerminal || index === NONE ? LAYOVER.holdShare : DWELL.holdShare;
  dwell.hold[point] = isTerminal ? LAYOVER.hold : usual.hold;
}

class Legs {
  private readonly cruise: number;
  /** The first mark that the legs so far have not passed. */
  private mark = 0;

  constructor(
    private readonly evidence: Evidence,
    private readonly draft: Draft,
    private readonly usual: Handling,
    private readonly lessons: Lessons,
  ) {
    this.cruise = cruisingSpeed(draft.vehicle.marks);
  }

  /** From one call to the next, through any fixes. At either end of the run, a fix may stand for a call. */
  expect(first: number, last: number): void {
    const { evidence, usual, lessons } = this;
    const { along, run } = evidence;
    const from: Visit | undefined = this.draft.visits[evidence.visit[first]];
    const to: Visit | undefined = this.draft.visits[evidence.visit[last]];
    const quickest =
      from && to
        ? this.leastSeconds(from, to, along[last] - along[first])
        : (along[last] - along[first]) / usual.topSpeed;
    const metres = Number.isNaN(quickest) && last === first + 1 ? NaN : along[last] - along[first];
    const least = quickest || 0;
    let { seconds, share } = this.priorSeconds(along[first], metres, from, to);
    let spread = share * seconds;
    let holdShare = 1 - Math.exp(-(metres || seconds * usual.cruise) / usual.holdSpacing);
    const lesson = from && to && lessons.leg(from.stopId, to.stopId);
    if (lesson) {
      seconds = blend(seconds, share > SPREADS.timetable ? 1 : PRIOR_RUNS.leg, lesson.usual, lesson.runs);
      share = Math.min(share, SPREADS.timetable);
      spread = Math.sqrt(blend((share * seconds) ** 2, PRIOR_RUNS.leg, lesson.spread ** 2, lesson.runs - 1));
      holdShare = blend(holdShare, PRIOR_RUNS.leg, lesson.held / lesson.runs, lesson.runs);
    }
    seconds = Math.max(seconds, least, 1);

    for (let point = first + 1; point <= last; point++) {
      const part = last === first + 1 ? 1 : (along[point] - along[point - 1]) / metres || 0;
      const length = part * metres;
      const reported = Math.max(evidence.reportedSpeed[point - 1] || 0, evidence.reportedSpeed[point] || 0);
      const speed = Math.max(metres / seconds || usual.cruise, reported);
      // Where both ends are calls, speeding up and braking have half of the way each.
      const room = last === first + 1 && from && to ? length / 2 : length;
      const loss = Math.round(secondsFromStand(room, speed, usual.rate) - room / speed) || 0;
      const standToStand =
        last === first + 1
          ? 2 * secondsFromStand((least * usual.topSpeed) / 2, usual.topSpeed, usual.topRate)
          : 0;
      evidence.speed[point] = speed;
      evidence.startLoss[point] = evidence.endLoss[point] = loss;
      run.least[point] = Math.ceil(Math.max(part * least, standToStand - 2 * loss));
      run.usual[point] = Math.max(length / speed || part * seconds, run.least[point]);
      const isBetweenFixes = evidence.visit[point - 1] === NONE && evidence.visit[point] === NONE;
      run.spread[point] = isBetweenFixes ? Infinity : Math.sqrt(part) * spread;
      run.holdShare[point] = 1 - (1 - holdShare) ** part;
      run.hold[point] = usual.hold;
    }
  }

  /** At top speed. A distance that the timetable or the snapshots allow nothing like the time for comes from a misplaced stop: `NaN`. */
  private leastSeconds(from: Visit, to: Visit, metres: number): number {
    const { course } = this.draft.vehicle;
    if (!course) return NaN;
    // Stops that are left out may be left out by a short cut.
    const way =
      to.waypoint === from.waypoint + 1 ? Math.max(metres, course.path.gaps[to.waypoint]) : metres / 2;
    const seconds = way / this.usual.topSpeed;
    const { events } = this.draft;
    const planned = course.arrivals[to.waypoint] - course.departures[from.waypoint];
    const seen = events[to.index].maximumTime - events[from.index].minimumTime;
    return seconds > planned + MINUTE || seconds > 2 * (seen + MINUTE) ? NaN : seconds;
  }

  /** The cruising time, and its spread as a share of it. */
  private priorSeconds(
    start: number,
    metres: number,
    from?: Visit,
    to?: Visit,
  ): { seconds: number; share: number } {
    const { usual, lessons } = this;
    const own = Math.max(this.cruise || 0, this.fastestOver(start, start + metres));
    if (this.cruise > 0 && metres >= 0) return { seconds: metres / own, share: SPREADS.ownSpeed };
    const planned = from && to ? this.plannedSeconds(from, to, metres) : NaN;
    if (planned >= 0)
      return { seconds: Math.min(planned, metres / own || Infinity), share: SPREADS.timetable };
    if (metres >= 0)
      return {
        seconds: Math.min(metres * (lessons.pace || 1 / usual.cruise), metres / own || 0),
        share: SPREADS.mode,
      };
    return { seconds: lessons.legSeconds || ANY_LEG, share: SPREADS.nothing };
  }

  /** The highest speed between two fixes that take in part of a stretch, or 0. */
  private fastestOver(start: number, end: number): number {
    const { marks } = this.draft.vehicle;
    while (marks[this.mark]?.along <= start) this.mark++;
    let fastest = 0;
    for (let at = Math.max(this.mark, 1); at < marks.length && marks[at - 1].along < end; at++) {
      // A few seconds more keep the noise of two close fixes from counting as speed.
      const speed = (marks[at].along - marks[at - 1].along) / (marks[at].time - marks[at - 1].time + 2);
      fastest = Math.max(fastest, speed);
    }
    return Math.min(fastest, this.usual.topSpeed);
  }

  /** The timetable's time, less what it must allow for stops and hold-ups; `NaN` where it gives none. */
  private plannedSeconds(from: Visit, to: Visit, metres: number): number {
    const { usual } = this;
    const { vehicle, plan } = this.draft;
    const timetable = vehicle.course ?? plan;
    let first = vehicle.course ? from.waypoint : from.call;
    let last = vehicle.course ? to.waypoint : to.call;
    if (!timetable || first < 0 || last <= first) return NaN;
    const { arrivals, departures } = timetable;
    const legs = last - first;
    const between = (): number => arrivals[last] - departures[first];
    for (let grew = between() % MINUTE === 0; grew && between() < SHORTEST_STRETCH;) {
      const earlier = arrivals[first] >= departures[first - 1];
      const later = arrivals[last + 1] >= departures[last];
      first = first - Number(earlier);
      last = last + Number(later);
      grew = earlier || later;
    }
    const stops = vehicle.course?.path.stops;
    const stretch = stops ? stops[last] - stops[first] : NaN;
    const waiting = Math.max(0, usual.dwell - (departures[last] - arrivals[last]));
    const perStop = usual.stopShare * (waiting + (stops ? usual.cruise / usual.rate : 0));
    const holds = (usual.hold * stretch) / usual.holdSpacing || 0;
    const cruising = Math.max(between() - (last - first) * perStop - holds, between() / 2);
    return cruising * (stretch > 0 && metres >= 0 ? metres / stretch : legs / (last - first));
  }
}
