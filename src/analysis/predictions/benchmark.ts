/** The ETA Accuracy Benchmark's definition (github.com/TransitApp/ETA-Accuracy-Benchmark), in seconds. */

/**
 * A prediction is in the first bucket whose `until` exceeds the time that the vehicle then still took. It is accurate
 * if the vehicle came at most `early` before it or `late` after it.
 */
export const BUCKETS = [
  { name: '0-3', until: 180, early: 30, late: 90 },
  { name: '3-6', until: 360, early: 60, late: 150 },
  { name: '6-10', until: 600, early: 60, late: 210 },
  { name: '10-15', until: 900, early: 90, late: 270 },
] as const;

/** Predictions that were made this long ahead, or longer, are not judged. */
export const HORIZON = BUCKETS[BUCKETS.length - 1].until;

/** What the vehicle was, against the prediction. */
export const VERDICTS = ['early', 'accurate', 'late'] as const;

export type Tally = Record<'predictions' | (typeof VERDICTS)[number], number>;

/** `ahead` is from 0 up to the horizon. */
export function bucketOf(ahead: number): number {
  let bucket = 0;
  while (ahead >= BUCKETS[bucket].until) bucket++;
  return bucket;
}

/** A place in `VERDICTS`. `error` is the actual time less the predicted. */
export const verdictOf = (bucket: number, error: number): number =>
  error < -BUCKETS[bucket].early ? 0 : error > BUCKETS[bucket].late ? 2 : 1;

/** In percent: the plain mean of the buckets' shares, and so `NaN` where any bucket is empty. */
export const overall = (buckets: readonly Tally[], verdict: (typeof VERDICTS)[number] = 'accurate'): number =>
  buckets.reduce((sum, tally) => sum + (100 * tally[verdict]) / tally.predictions, 0) / buckets.length;
