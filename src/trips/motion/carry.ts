/** Carries the chances of one moment's seconds over a run or a dwell, to those of the next. */
import type { Durations } from './evidence';

/** The share of durations that are well off the usual, either way. */
const ODD_SHARE = 0.1;
/** The share that last minutes longer, as in a breakdown, and their mean in seconds. */
const STALLED = { share: 0.02, seconds: 150 };
/** The weight of a second of any length at all, so that nothing but the least is ever ruled out. */
const ANY_LENGTH = 1e-7;

/** The share of its content that a stage keeps each second, so that it delays by `mean` seconds on average. */
const keeping = (mean: number): number => (mean > 0 ? mean / (1 + mean) : 0);

/**
 * `source[i]` is the chance of starting at second `i`, and `target[j]` becomes that of ending at second `lead + j`.
 * A duration is a fixed delay and then a few stages that each leak at a steady rate, which gives it a steep front and a
 * long tail. That takes a few operations for each second, where summing over every pair of seconds would take hundreds.
 */
export function carry(
  source: Float64Array,
  sourceLength: number,
  target: Float64Array,
  targetLength: number,
  lead: number,
  durations: Durations,
  at: number,
): void {
  const least = durations.least[at];
  const usual = durations.usual[at];
  const spread = durations.spread[at];
  const known = spread < Infinity ? 1 : 0;
  // Three equal stages have a spread of √3 times their mean, and a median of 2.7 times.
  const delay = known ? Math.max(least, Math.round(usual - (2.7 * spread) / Math.sqrt(3))) : least;
  const keep = keeping((usual - delay) / 2.7);
  const keepHeld = keeping(durations.hold[at]);
  const keepOdd = keeping(1 + (usual - least) / 2);
  const keepStalled = keeping(STALLED.seconds);
  const held = known * (1 - ODD_SHARE) * durations.holdShare[at];
  const free = known * (1 - ODD_SHARE) - held;
  const odd = known * ODD_SHARE;
  const rare = known * STALLED.share;
  let first = 0;
  let second = 0;
  let third = 0;
  let waiting = 0;
  let oddFirst = 0;
  let oddSecond = 0;
  let stalled = 0;
  let all = 0;
  for (let now = Math.min(lead, least); now < lead + targetLength; now++) {
    const prompt = now >= least && now - least < sourceLength ? source[now - least] : 0;
    const delayed = now >= delay && now - delay < sourceLength ? source[now - delay] : 0;
    first = delayed + keep * (first - delayed);
    second = first + keep * (second - first);
    third = second + keep * (third - second);
    waiting = third + keepHeld * (waiting - third);
    oddFirst = prompt + keepOdd * (oddFirst - prompt);
    oddSecond = oddFirst + keepOdd * (oddSecond - oddFirst);
    stalled = prompt + keepStalled * (stalled - prompt);
    all += prompt;
    if (now >= lead)
      target[now - lead] =
        free * third + held * waiting + odd * oddSecond + rare * stalled + ANY_LENGTH * all;
  }
}
