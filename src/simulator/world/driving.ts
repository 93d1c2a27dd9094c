/** Where a vehicle is between two stops, as it speeds up, cruises, brakes and waits at lights. */
import { pathLength } from './geometry';
import type { Visit } from './operation';

/** Metres a second squared. A bus takes about 7 s over the last 25 m before a stop. */
const USUAL_RATE = 1;

/** The share of the way to a visit that the vehicle has covered. */
export function shareOfHop(visits: readonly Visit[], index: number, time: number): number {
  const [from, to] = [visits[index - 1], visits[index]];
  const [startsStill, endsStill] = [from, to].map(({ arrival, departure }) => departure > arrival);
  const length = pathLength(to.path);
  const [elapsed, duration] = [time - from.departure, to.arrival - from.departure];
  if (!to.light) return covered(length, duration, startsStill, endsStill, elapsed) / length;
  const { share, seconds } = to.light;
  const moving = duration - seconds;
  // Short of a light or beyond it, even a few metres take some seconds.
  const before = moving * (0.1 + 0.8 * share);
  if (elapsed < before + seconds) return covered(share * length, before, startsStill, true, elapsed) / length;
  return (
    share +
    covered((1 - share) * length, moving - before, true, endsStill, elapsed - before - seconds) / length
  );
}

/** Metres covered of a stretch that takes `duration`, at one cruising speed between even ramps. */
function covered(
  length: number,
  duration: number,
  startsStill: boolean,
  endsStill: boolean,
  elapsed: number,
): number {
  if (elapsed <= 0 || elapsed >= duration) return elapsed <= 0 ? 0 : length;
  const ramps = Number(startsStill) + Number(endsStill);
  const ramp = Math.min(length / duration / USUAL_RATE + 2, duration / 2);
  const speed = length / (duration - (ramps * ramp) / 2);
  const lost = (seconds: number): number =>
    seconds < ramp ? (speed * (ramp - seconds) ** 2) / (2 * ramp) : 0;
  const starting = startsStill ? lost(elapsed) - lost(0) : 0;
  return speed * elapsed + starting - (endsStill ? lost(duration - elapsed) : 0);
}
