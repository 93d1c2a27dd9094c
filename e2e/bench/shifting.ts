/** Makes other days and feeds out of a simulated snapshot by patching it, a hundred times faster than simulating. */
import { DAY, gtfsDate, parseGtfsDate } from '../../src/base/time';
import { BYTES, WireReader } from '../../src/realtime/wire';

/** Each digit is a field number, from the FeedMessage down. */
const TIMES = new Set([13, 23222, 23232, 234, 245]);
const DATES = new Set([2313, 2413]);
const ROUTES = new Set([2315, 2415]);
/** A trip ID has its route after six digits and an underscore. */
const TRIP_IDS = new Set([2311, 2411]);
/** Of entities, trips and vehicles. */
const NAMES = new Set([21, 2311, 2331]);
const MESSAGES = new Set([1, 2, 23, 24, 231, 233, 241, 232, 2322, 2323]);
const ROUTES_IN_A_FEED = 5;

/** Another printable character, for a digit or a letter and up to three fleets. */
const initialOf = (code: number, fleet: number): number => code + 16 * (code < 64 ? fleet : -fleet);

/** Each fleet runs the same timetable past the same stops, on routes and trips of its own. */
export function withFleets(schedule: Record<string, string>, fleets: number): Record<string, string> {
  const copied = (file: string, change: (cells: string[], fleet: number) => void): string => {
    const [header, ...rows] = schedule[file].trimEnd().split('\r\n');
    const copies = Array.from({ length: fleets }, (_, fleet) =>
      rows
        .map((row) => {
          const cells = row.split(',');
          if (fleet > 0) change(cells, fleet);
          return `${cells.join(',')}\r\n`;
        })
        .join(''),
    );
    return `${header}\r\n${copies.join('')}`;
  };
  const renamed = (id: string, fleet: number): string =>
    String.fromCharCode(initialOf(id.charCodeAt(0), fleet)) + id.slice(1);
  return {
    ...schedule,
    // The ID and the short name.
    'routes.txt': copied('routes.txt', (cells, fleet) => [0, 2].forEach((at) => (cells[at] += fleet))),
    // The route, the block and the trip.
    'trips.txt': copied('trips.txt', (cells, fleet) => {
      cells[0] += fleet;
      cells[5] += `-${fleet}`;
      cells[2] = renamed(cells[2], fleet);
    }),
    'stop_times.txt': copied('stop_times.txt', (cells, fleet) => (cells[0] = renamed(cells[0], fleet))),
  };
}

export class Template {
  private readonly times: number[] = [];
  private readonly dates: number[] = [];
  private readonly routeLetters: number[] = [];
  private readonly names: number[] = [];

  constructor(private readonly bytes: Uint8Array) {
    this.survey(new WireReader(bytes), bytes.length, 0);
  }

  copy(days: number, feed: number): Buffer {
    const bytes = Buffer.from(this.bytes);
    const reader = new WireReader(this.bytes);
    for (const start of this.times) {
      reader.at = start;
      let time = reader.unsigned() + days * DAY;
      for (let at = start; at < start + 4; at++, time >>>= 7) bytes[at] = (time & 0x7f) | 0x80;
      bytes[start + 4] = time;
    }
    const shifted = new Map<string, string>();
    for (const at of this.dates) {
      const date = bytes.toString('latin1', at, at + 8);
      if (!shifted.has(date)) shifted.set(date, gtfsDate(parseGtfsDate(date) + days));
      bytes.write(shifted.get(date)!, at, 'latin1');
    }
    for (const at of this.routeLetters) bytes[at] += feed * ROUTES_IN_A_FEED;
    return bytes;
  }

  /** One snapshot with each trip update once for each fleet. `withFleets` gives its schedule. */
  withFleets(days: number, fleets: number): Buffer {
    const bytes = this.copy(days, 0);
    const others = Array.from({ length: fleets - 1 }, (_, other) => {
      const own = Buffer.from(bytes);
      for (const at of this.names) own[at] = initialOf(own[at], other + 1);
      // Without the header, whose length is its second byte.
      return own.subarray(2 + own[1]);
    });
    return Buffer.concat([bytes, ...others]);
  }

  private survey(reader: WireReader, end: number, parent: number): void {
    while (reader.at < end) {
      const tag = reader.tag();
      const path = tag >> 3 < 10 ? 10 * parent + (tag >> 3) : 0;
      if (TIMES.has(path)) this.times.push(reader.at);
      if (NAMES.has(path)) this.names.push(reader.at + 1);
      if (DATES.has(path)) this.dates.push(reader.at + 1);
      if (ROUTES.has(path)) this.routeLetters.push(reader.at + 1);
      if (TRIP_IDS.has(path)) this.routeLetters.push(reader.at + 8);
      if ((tag & 7) === BYTES && MESSAGES.has(path)) this.survey(reader, reader.endOfField(end), path);
      else reader.skip(tag, end);
    }
  }
}
