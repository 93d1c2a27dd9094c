/** One line as a scheduler looks at it: stop by stop, and hour by hour. */
import { evenSample } from '../base/collections';
import type { LocalClock } from '../base/periods';
import type { Line } from './lines';
import type { Timed } from './measures/eventMeasures';
import { groupsOf, inOrderOfDay, timeOf } from './measures/groups';
import { type Calls, percent } from './measures/measure';
import { Parts } from './parts';
import { medianOf, percentilesOf } from './statistics';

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
  /** A part for each hour at each place. */
  const cellsOf = (rows: Int32Array, places: Int32Array): Parts =>
    Parts.numbered(rows.length, (cells) => {
      for (let at = 0; at < rows.length; at++) {
        const hour = clock.hourAt(timeOf(calls, rows[at]));
        isUsed[hour] = 1;
        cells[at] = places[at] < 0 ? -1 : 24 * places[at] + hour;
      }
      return 24 * length;
    });
  const rounded = (values: Float32Array): number => Math.round(medianOf(values));
  const places = placesAlong(calls, line, delays.rows);
  const spreads = Parts.numbered(places.length, (keys) => (keys.set(places), length)).map(
    [delays.values],
    ([own]) => {
      const [p10, median, p90] = percentilesOf(own, [0.1, 0.5, 0.9]).map(Math.round);
      return { count: own.length, p10, median, p90 };
    },
  );
  const timed = cellsOf(delays.rows, places).map([delays.values], ([own]) => ({
    delay: rounded(own),
    delays: own.length,
  }));
  const spaced = cellsOf(headways.rows, placesAlong(calls, line, headways.rows)).map(
    [headways.values, headways.scheduled],
    ([own, scheduled]) => ({
      headway: rounded(own),
      headways: own.length,
      scheduledHeadway: rounded(scheduled),
    }),
  );
  const used = [...isUsed.keys()].filter((hour) => isUsed[hour]).map((hour) => ({ hour }));
  const hours = inOrderOfDay(used).map(({ hour }) => hour);
  const stops = line.stopIds.map((id, place): ProfileStop => ({
    id,
    name: nameOf(id) || id,
    cells: hours.map((hour) => ({ ...timed[24 * place + hour], ...spaced[24 * place + hour] })),
    delay: spreads[place],
  }));
  return {
    hours,
    stops: stops.filter(({ cells }) => cells.some((cell) => cell.delays + cell.headways > 0)),
    running: runningTimes(travel, clock, cover),
  };
}

function runningTimes(travel: Timed, clock: LocalClock, cover: number): RouteProfile['running'] {
  const { seconds, scheduledSeconds } = travel.runs;
  function summarize([own, scheduled]: [Float32Array, Float32Array]): RunningTime {
    const count = own.length;
    // A time that a trip really took: one between two trips' would cover fewer than it says.
    const rank = Math.ceil((cover * count) / 100) - 1;
    const [median, covering] = percentilesOf(own, [0.5, count > 1 ? rank / (count - 1) : 0]);
    return {
      count,
      scheduled: Math.round(medianOf(scheduled)),
      median: Math.round(median),
      covering: Math.round(covering),
      withinSchedule: percent(
        own.filter((taken, at) => taken <= scheduled[at]).length,
        scheduled.filter((due) => !Number.isNaN(due)).length,
      ),
    };
  }
  const { groups, parts } = groupsOf(travel, 'hour', clock);
  const byHour = parts.map([seconds, scheduledSeconds], summarize);
  return {
    total: summarize([seconds, scheduledSeconds]),
    hours: groups.map(({ hour, part }) => ({ hour, ...byHour[part] })),
    trips: evenSample([...seconds.keys()], MOST_DOTS).map((at) => [
      clock.at(timeOf(travel.calls, travel.rows[at])),
      seconds[at],
    ]),
  };
}
