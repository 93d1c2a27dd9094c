import type { Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { Logbook } from '../../trips/events/logbook';

/** A stop with coordinates. */
export interface Site {
  schedule: Schedule;
  stop: Stop;
}

/** Where the rows of a logbook happened. */
export class Sites {
  private readonly all: Site[] = [];
  /** Places in `all`, or -1: for each of the logbook's stops without a schedule, and then in each schedule. */
  private readonly numbers: Int32Array;
  /** Where the numbers of each trip's schedule begin. */
  private readonly startOfTrip: Int32Array;
  private readonly trip: Int32Array;
  private readonly stop: Int32Array;

  /** `schedules` is by stream. */
  constructor({ trips, events, stopIds }: Logbook, schedules: ReadonlyMap<string, Schedule>) {
    const used = [undefined, ...new Set(schedules.values())];
    this.numbers = new Int32Array(
      used.flatMap((schedule) =>
        stopIds.map((id) => {
          const stop = schedule?.stopsById.get(id);
          return stop?.located ? this.all.push({ schedule: schedule!, stop }) - 1 : -1;
        }),
      ),
    );
    this.startOfTrip = new Int32Array(
      trips.map(({ stream }) => used.indexOf(schedules.get(stream)) * stopIds.length),
    );
    this.trip = events.trip;
    this.stop = events.stop;
  }

  /** The same for all rows at one site, and -1 for none. */
  numberAt(row: number): number {
    return this.numbers[this.startOfTrip[this.trip[row]] + this.stop[row]];
  }

  at(row: number): Site | undefined {
    return this.all[this.numberAt(row)];
  }
}
