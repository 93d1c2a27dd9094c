/** What matching GPS fixes to a trip's path takes and gives. */

export interface Fix {
  /** The vehicle's own timestamp, else the header time. It may be stale, repeated or out of order. */
  time: number;
  latitude: number;
  longitude: number;
}

/** Whole Unix seconds. */
export interface Passage {
  arrival: number;
  departure: number;
}

/** One run along the trip's pattern. */
export interface Lap {
  /** Its fixes are those from `from` up to `to`. */
  from: number;
  to: number;
  /** For each of them, a place as in `progress.ts` among the pattern's stops, or -1 for a fix that is of no use. */
  places: number[];
  /** By stop of the pattern; `undefined` where the fixes do not show when it was passed. */
  passages: (Passage | undefined)[];
  /** When the vehicle would come to each stop beyond its last fix; `NaN` for the others. */
  expected: number[];
}
