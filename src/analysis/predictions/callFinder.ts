/** Tells which call of a trip a listed stop means, by what the list says wherever that is enough. */
import { groupBy } from '../../base/collections';

/** A stop time update, by its row in the snapshot. Absent is empty, -1 and `NaN`. */
export interface ListedStops {
  stopId(row: number): string;
  sequence(row: number): number;
  time(row: number): number;
}

export class CallFinder {
  private readonly bySequence: Map<number, number>;
  private readonly byStop: Map<string, number[]>;
  private byStation?: Map<string | undefined, number[]>;

  /** The three lists are parallel. `stations` gives the station of each platform. */
  constructor(
    private readonly stopIds: readonly string[],
    private readonly sequences: readonly number[],
    private readonly roughTimes: readonly number[],
    private readonly stations: ReadonlyMap<string, string>,
  ) {
    this.bySequence = new Map(sequences.map((sequence, call) => [sequence, call]));
    this.bySequence.delete(-1);
    this.byStop = groupBy(stopIds.keys(), (call) => stopIds[call]);
  }

  /** -1 for none. `previous` is the last call that the list named, or -1, and `end` is where its rows end. */
  find(list: ListedStops, row: number, end: number, previous: number, now: number): number {
    const [stopId, sequence] = [list.stopId(row), list.sequence(row)];
    const next = previous + 1;
    if (previous >= 0 && this.stopIds[next] === stopId && (sequence < 0 || sequence === this.sequences[next]))
      return next;
    const numbered = this.bySequence.get(sequence) ?? -1;
    if (stopId === '' || this.stopIds[numbered] === stopId) return numbered;
    const calls = this.byStop.get(stopId) ?? (numbered < 0 ? this.atStationOf(stopId) : undefined);
    if (!calls) return numbered;
    if (calls.length === 1) return calls[0];
    const later = previous >= 0 ? calls.find((call) => call > previous) : undefined;
    return later ?? this.amongRepeats(calls, list, row, end, list.time(row) || now);
  }

  /** A call keeps only the platform that it was made at. */
  private atStationOf(stopId: string): number[] | undefined {
    this.byStation ??= groupBy(this.stopIds.keys(), (call) => this.stations.get(this.stopIds[call]));
    return this.byStation.get(this.stations.get(stopId) ?? stopId);
  }

  /** The stops listed after it tell a loop's calls apart. Time decides last, as it would favour the prediction. */
  private amongRepeats(calls: number[], list: ListedStops, row: number, end: number, time: number): number {
    const agreement = (call: number): number => {
      let steps = 1;
      while (row + steps < end && list.stopId(row + steps) === this.stopIds[call + steps]) steps++;
      return steps;
    };
    const gap = (call: number): number => Math.abs(this.roughTimes[call] - time);
    return calls.reduce((best, call) =>
      (agreement(call) - agreement(best) || gap(best) - gap(call)) > 0 ? call : best,
    );
  }
}
