/** Carries the chances of one moment's seconds over a run or a dwell, to those of the next. */
import { Duration } from './records';

/** The share of durations that are well off the usual, either way. */
const ODD_SHARE: f64 = 0.1;
/** The share that last minutes longer, as in a breakdown, and their mean in seconds. */
const STALLED_SHARE: f64 = 0.02;
const STALLED_SECONDS: f64 = 150;
/** The weight of a second of any length at all, so that nothing but the least is ever ruled out. */
const ANY_LENGTH: f64 = 1e-7;

/** The share of its content that a stage keeps each second, so that it delays by `mean` seconds on average. */
function keeping(mean: f64): f64 {
  return mean > 0 ? mean / (1 + mean) : 0;
}

/**
 * `source[i]` is the chance of starting at second `i`, and `target[j]` becomes that of ending at second `lead + j`.
 * A duration is a fixed delay and then a few stages that each leak at a steady rate, which gives it a steep front and a
 * long tail. That takes a few operations for each second, where summing over every pair of seconds would take hundreds.
 */
export function carry(
  source: usize,
  sourceLength: i32,
  target: usize,
  targetLength: i32,
  lead: i32,
  duration: Duration,
): void {
  const least = duration.least as i32;
  const usual = duration.usual;
  const isKnown = duration.spread < Infinity;
  // Three equal stages have a spread of √3 times their mean, and a median of 2.7 times.
  const delay = isKnown ? max(least, floor(usual - (2.7 * duration.spread) / sqrt(3.0) + 0.5) as i32) : least;
  const keep = keeping((usual - delay) / 2.7);
  const keepHeld = keeping(duration.hold);
  const keepOdd = keeping(1 + (usual - least) / 2);
  const keepStalled = keeping(STALLED_SECONDS);
  // What the stages leak is reckoned once, into these shares.
  const ordinary = isKnown ? (1 - ODD_SHARE) * (1 - keep) * (1 - keep) * (1 - keep) : 0;
  const oddShare = f64x2(0, isKnown ? ODD_SHARE * (1 - keepOdd) * (1 - keepOdd) : 0);
  const freeShares = f64x2(
    ordinary * (1 - duration.holdShare),
    isKnown ? STALLED_SHARE * (1 - keepStalled) : 0,
  );
  const heldShares = f64x2(ordinary * duration.holdShare * (1 - keepHeld), ANY_LENGTH);
  const keepsEarly = f64x2(keep, keepOdd);
  const keepsThird = f64x2(keep, keepStalled);
  const keepsLast = f64x2(keepHeld, 1);
  // The first lanes are an ordinary duration's three stages and its hold-up. The second lanes are an odd one's two
  // stages, a stalled one's only stage, and the sum of all so far.
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let last = first;
  for (let now = min(lead, least); now < lead + targetLength; now++) {
    const prompt =
      ((now - least) as u32) < (sourceLength as u32) ? load<f64>(source + ((now - least) << 3)) : 0;
    const delayed =
      ((now - delay) as u32) < (sourceLength as u32) ? load<f64>(source + ((now - delay) << 3)) : 0;
    first = f64x2.add(f64x2(delayed, prompt), f64x2.mul(keepsEarly, first));
    second = f64x2.add(first, f64x2.mul(keepsEarly, second));
    third = f64x2.add(f64x2.replace_lane(second, 1, prompt), f64x2.mul(keepsThird, third));
    last = f64x2.add(f64x2.replace_lane(third, 1, prompt), f64x2.mul(keepsLast, last));
    if (now < lead) continue;
    const ending = f64x2.add(
      f64x2.add(f64x2.mul(oddShare, second), f64x2.mul(freeShares, third)),
      f64x2.mul(heldShares, last),
    );
    store<f64>(target + ((now - lead) << 3), f64x2.extract_lane(ending, 0) + f64x2.extract_lane(ending, 1));
  }
}
