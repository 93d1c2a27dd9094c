/** Journeys as strokes of time against distance. */
import { addTo, groupBy } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import type { Stop } from '../../schedule/network';
import { piecesOf, sectionsOf, type Section } from './sections';

/** Times are Unix seconds, or `NaN` where the call is not to be drawn. */
export interface Call {
  stopId: string;
  stop: Stop | null;
  /** For a stop that no schedule names. */
  stopName?: string;
  arrival: number;
  departure: number;
  /** Its place in its trip, from 1. */
  order: number;
  delay: number | null;
}

export interface Journey {
  kind: 'observed' | 'scheduled' | 'unseen';
  /** The `unique_trip_id` of the trip that was observed, or that ran this scheduled one. */
  id: string | null;
  name: string;
  calls: Call[];
  /** When its feed was down. */
  outages: readonly { from: number; to: number }[];
}

export interface Row {
  name: string;
  /** The platforms that it stands for. */
  stopIds: string[];
  position: number;
  section: number;
}

export interface Point extends Pick<Call, 'arrival' | 'departure' | 'order' | 'delay'> {
  row: number;
}

export interface Trace extends Pick<Journey, 'kind' | 'id' | 'name'> {
  /** Each is drawn without lifting the pen. */
  strokes: Point[][];
}

export interface Diagram {
  spacing: 'distance' | 'run time';
  rows: Row[];
  traces: Trace[];
}

/** In usual legs. */
const SECTION_GAP = 3;
const SHORTEST_LEG = 0.1;

/** A change of platform is no branch. */
const stationOf = ({ stop, stopId }: Call): string => stop?.parent?.id ?? stopId;
const legKey = (from: string, to: string): string => `${from}\n${to}`;

function middleOf(values: readonly number[]): number {
  const known = values.filter(Number.isFinite).sort((a, b) => a - b);
  return (known[(known.length - 1) >> 1] + known[known.length >> 1]) / 2;
}

/** From arrival to arrival, since many feeds give one time for a call. */
function runTimes(journeys: readonly Journey[]): Map<string, number[]> {
  const times = new Map<string, number[]>();
  for (const { calls } of journeys) {
    for (let at = 1; at < calls.length; at++) {
      const [a, b] = [calls[at - 1], calls[at]];
      const left = at === 1 ? a.departure : a.arrival;
      addTo(times, legKey(stationOf(a), stationOf(b)), b.arrival - left);
    }
  }
  return times;
}

function layOut(sections: readonly Section[], journeys: readonly Journey[]): Omit<Diagram, 'traces'> {
  const callsAt = groupBy(
    journeys.flatMap(({ calls }) => calls),
    stationOf,
  );
  const stopOf = (station: string): Stop | null | undefined =>
    callsAt.get(station)!.find(({ stop }) => stop)?.stop;
  const measure = (length: (from: string, to: string) => number): number[][] =>
    sections.map((section) => section.slice(1).map((to, at) => length(section[at], to)));

  let legs = measure((from, to) => {
    const [a, b] = [stopOf(from), stopOf(to)];
    return a?.located && b?.located ? metresBetween(a.latitude, a.longitude, b.latitude, b.longitude) : NaN;
  });
  const isMapped = 2 * legs.flat().filter(Number.isFinite).length > legs.flat().length;
  if (!isMapped) {
    const times = runTimes(journeys);
    legs = measure((from, to) => middleOf(times.get(legKey(from, to)) ?? []));
  }
  const usual = middleOf(legs.flat().filter((length) => length > 0)) || 1;

  let position = -SECTION_GAP * usual;
  const rows = sections.flatMap((stations, section) =>
    stations.map((station, at): Row => {
      const leg = at === 0 ? SECTION_GAP * usual : legs[section][at - 1];
      position += Number.isNaN(leg) ? usual : Math.max(leg, SHORTEST_LEG * usual);
      const stop = stopOf(station);
      const stopIds = [...new Set(callsAt.get(station)!.map(({ stopId }) => stopId))];
      return {
        name: stop?.parent?.name || stop?.name || callsAt.get(station)![0].stopName || station,
        stopIds,
        position,
        section,
      };
    }),
  );
  return { spacing: isMapped ? 'distance' : 'run time', rows };
}

function strokesOf(calls: readonly Call[], rows: readonly number[], outages: Journey['outages']): Point[][] {
  const isDown = (start: number, end: number): boolean =>
    outages.some(({ from, to }) => from < end && to > start);
  const strokes: Point[][] = [];
  let previous: Point | undefined;
  rows.forEach((row, at) => {
    const { arrival, order, delay } = calls[at];
    if (Number.isNaN(arrival) || isDown(arrival, arrival)) return;
    const departure = isDown(arrival, calls[at].departure) ? arrival : calls[at].departure;
    if (!previous || isDown(previous.departure, arrival)) strokes.push([]);
    strokes.at(-1)!.push((previous = { row, arrival, departure, order, delay }));
  });
  return strokes;
}

export function diagramOf(journeys: readonly Journey[]): Diagram {
  const patterns = [...groupBy(journeys, ({ calls }) => calls.map(stationOf).join('\n')).values()]
    .map((alike) => ({ alike, stations: alike[0].calls.map(stationOf) }))
    .sort((a, b) => b.alike.length * b.stations.length - a.alike.length * a.stations.length);
  const sections = sectionsOf(patterns.map(({ stations }) => stations));
  const { spacing, rows } = layOut(sections, journeys);
  const firstRows = sections.map((_, at) => rows.findIndex(({ section }) => section === at));
  const traces = patterns.flatMap(({ alike, stations }) => {
    const pieces = piecesOf(sections, stations);
    return alike.map(({ kind, id, name, calls, outages }): Trace => {
      const strokes = pieces.flatMap((piece) => {
        const onAxis = piece.rows.map((row) => firstRows[piece.section] + row);
        return strokesOf(calls.slice(piece.from), onAxis, outages);
      });
      return { kind, id, name, strokes };
    });
  });
  return { spacing, rows, traces: traces.filter(({ strokes }) => strokes.length > 0) };
}
