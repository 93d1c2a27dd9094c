/** One line as a scheduler looks at it: stop by stop, and hour by hour. */
import { indices } from '../base/collections';
import type { LocalClock } from '../base/periods';
import type { Line } from './lines';
import type { Timed } from './measures/eventMeasures';
import { groupsOf, inOrderOfDay, timeOf } from './measures/groups';
import { type Calls, percent } from './measures/measure';
import { bucketsOf, medianAt, percentilesOf } from './statistics';

/** Medians in seconds, `NaN` where there is none, and the samples behind them. */
export interface HeatCell {
  delay: number;
  delays: number;
  headway: number;
  headways: number;
  scheduledHeadway: number;
}

export interface ProfileStop {
  id: string;
  name: string;
  /** One for each of the profile's hours. */
  cells: HeatCell[];
  /** Over all hours. */
  delay: { count: number; p10: number; median: number; p90: number };
}

export interface RunningTime {
  count: number;
  scheduled: number;
  median: number;
  /** The least time within which the chosen share of the trips ran. */
  covering: number;
  /** The percentage that ran within their own scheduled time. */
  withinSchedule: number;
}

export interface RouteProfile {
  hours: number[];
  /** In order. A stop that trips pass twice comes twice. */
  stops: ProfileStop[];
  running: {
    total: RunningTime;
    hours: (RunningTime & { hour: number })[];
    /** Seconds from midnight at which a trip left, and its running time. An even sample of many. */
    trips: [clock: number, seconds: number][];
  };
}

/** A value for each of some rows, which ascend. */
interface Values {
  rows: Int32Array;
  values: Float32Array;
}

/** More dots than this only blacken the chart. */
const MOST_DOTS = 1500;

/** For each row, its place along the line. A trip's earlier calls tell which visit to a stop this is. */
function placesAlong(calls: Calls, { stopIds }: Line, rows: Int32Array): Int32Array {
  const codes = new Map(calls.stopIds.map((id, code) => [id, code]));
  const visits: number[][] = [];
  stopIds.forEach((id, place) => codes.has(id) && (visits[codes.get(id)!] ??= []).push(place));
  const places = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const own = visits[calls.stop[row]] ?? [-1];
    places[at] = own[0];
    if (own.length === 1) continue;
    let first = row;
    while (first > 0 && calls.trip[first - 1] === calls.trip[row]) first--;
    let reached = -1;
    for (let earlier = first; earlier <= row; earlier++) {
      const choices = visits[calls.stop[earlier]] ?? [reached];
      reached = choices.find((place) => place > reached) ?? choices[0];
    }
    places[at] = reached;
  }
  return places;
}

export function routeProfile(
  calls: Calls,
  line: Line,
  nameOf: (stopId: string) => string,
  clock: LocalClock,
  {
    delays,
    headways,
    travel,
  }: { delays: Values; headways: Values & { scheduled: Float32Array }; travel: Timed },
  cover: number,
): RouteProfile {
  const { length } = line.stopIds;
  const isUsed = new Uint8Array(24);
  const [ofDelays, ofHeadways] = [delays, headways].map(({ rows }) => {
    const places = placesAlong(calls, line, rows);
    const cells = places.map((place, at) => {
      const hour = clock.hourAt(timeOf(calls, rows[at]));
      isUsed[hour] = 1;
      return place < 0 ? -1 : 24 * place + hour;
    });
    return { byStop: bucketsOf(places, length), byCell: bucketsOf(cells, 24 * length) };
  });
  const used = [...isUsed.keys()].filter((hour) => isUsed[hour]).map((hour) => ({ hour }));
  const hours = inOrderOfDay(used).map(({ hour }) => hour);
  const stops = line.stopIds.map((id, place): ProfileStop => {
    const members = ofDelays.byStop.members(place);
    const [p10, median, p90] = percentilesOf(delays.values, members, [0.1, 0.5, 0.9]).map(Math.round);
    const cells = hours.map((hour): HeatCell => {
      const [timed, spaced] = [ofDelays, ofHeadways].map(({ byCell }) => byCell.members(24 * place + hour));
      return {
        delay: Math.round(medianAt(delays.values, timed)),
        delays: timed.length,
        headway: Math.round(medianAt(headways.values, spaced)),
        headways: spaced.length,
        scheduledHeadway: Math.round(medianAt(headways.scheduled, spaced)),
      };
    });
    return { id, name: nameOf(id) || id, cells, delay: { count: members.length, p10, median, p90 } };
  });
  return {
    hours,
    stops: stops.filter(({ cells }) => cells.some((cell) => cell.delays + cell.headways > 0)),
    running: runningTimes(travel, clock, cover),
  };
}

function runningTimes(travel: Timed, clock: LocalClock, cover: number): RouteProfile['running'] {
  const { seconds, scheduledSeconds } = travel.runs;
  function summarize(members: Int32Array): RunningTime {
    const count = members.length;
    // A time that a trip really took: one between two trips' would cover fewer than it says.
    const rank = Math.ceil((cover * count) / 100) - 1;
    const [median, covering] = percentilesOf(seconds, members, [0.5, count > 1 ? rank / (count - 1) : 0]);
    const scheduled = members.filter((at) => !Number.isNaN(scheduledSeconds[at]));
    return {
      count,
      scheduled: Math.round(medianAt(scheduledSeconds, members)),
      median: Math.round(median),
      covering: Math.round(covering),
      withinSchedule: percent(
        scheduled.filter((at) => seconds[at] <= scheduledSeconds[at]).length,
        scheduled.length,
      ),
    };
  }
  const all = indices(seconds.length);
  const step = Math.ceil(all.length / MOST_DOTS);
  return {
    total: summarize(all),
    hours: groupsOf(travel, 'hour', clock).map(({ hour, members }) => ({ hour, ...summarize(members) })),
    trips: Array.from(
      all.filter((at) => at % step === 0),
      (at) => [clock.at(timeOf(travel.calls, travel.rows[at])), seconds[at]],
    ),
  };
}
