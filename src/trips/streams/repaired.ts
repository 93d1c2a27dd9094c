/** Applies a stream's repairs to what one of its trails says. */
import { MINUTE } from '../../base/time';
import { tripNameOf } from '../../realtime/subject';
import type { Trail } from '../../trails/reader';
import type { PositionSpan, UpdateSpan } from '../../trails/trail';
import { scheduledPattern } from '../repairs/fields';
import type { RepairKind, RepairLog } from '../repairs/kinds';
import {
  inOrder,
  isRestOf,
  numbersItsList,
  withRolledDates,
  withShiftedTimes,
  withStops,
  withZeroDelays,
} from '../repairs/lists';
import type { TracedStream } from './traced';

/** A report dated further ahead than this has a wrong clock. */
const MOST_CLOCK_SKEW = MINUTE;

const LIST_REPAIRS = {
  lists: [
    'lists its stops out of order, or one of them twice',
    'Such lists were sorted by stop_sequence, or else by time or by the schedule, and each call was kept once.',
  ],
  dates: ['gives a stop a time that is a day early', 'Such times were moved on by a day.'],
  sequences: ['numbers its stops by their place in the list as it stands', 'Those numbers were set aside.'],
} satisfies Partial<Record<RepairKind, string[]>>;

/** A trail is read many times, so faults are logged only where `notes` is given. */
export function repairedUpdates(
  given: UpdateSpan[],
  trail: Trail,
  { repairs, timeline, timetables }: TracedStream,
  notes?: RepairLog,
): UpdateSpan[] {
  const { log, shifts, indexBases } = repairs;
  const allows = (kind: keyof typeof LIST_REPAIRS, count: number): boolean => {
    const [found, done] = LIST_REPAIRS[kind];
    if (count > 0) notes?.note(kind, `The update of ${tripNameOf(trail.subject)} ${found}.`, done, count);
    return count > 0 && log.allows(kind);
  };
  const take = (kind: keyof typeof LIST_REPAIRS, mended: UpdateSpan[]): UpdateSpan[] =>
    mended !== spans && allows(kind, mended.filter((span, at) => span !== spans[at]).length) ? mended : spans;

  let spans = shifts.stopTimes === 0 ? given : withShiftedTimes(given, shifts.stopTimes);
  if (shifts.reports !== 0) for (const span of spans) span.timestamp += shifts.reports;
  if (repairs.omitsZeroDelays) spans = withZeroDelays(spans);
  spans = take('dates', withRolledDates(spans, timeline.times));
  const pattern = scheduledPattern(timetables.best, trail.subject);
  const sorted: UpdateSpan[] = [];
  spans.forEach((span, at) => {
    const isSound =
      !repairs.shufflesLists &&
      sorted[at - 1] === spans[at - 1] &&
      isRestOf(span.stops, spans[at - 1]?.stops);
    sorted.push(isSound ? span : inOrder(span, repairs.shufflesLists, pattern));
  });
  spans = take('lists', sorted);
  if (allows('sequences', Number(numbersItsList(spans))))
    return withStops(spans, (stop) => ({ ...stop, sequence: -1 }));
  return pattern && indexBases.update >= 0
    ? withStops(spans, (stop) => ({
        ...stop,
        sequence: pattern.sequences[stop.sequence - indexBases.update] ?? -1,
      }))
    : spans;
}

/** Changes the spans in place. */
export function repairPositions(
  spans: PositionSpan[],
  trail: Trail,
  { repairs, timeline, timetables, snapshots }: TracedStream,
): void {
  const { shifts, swapsCoordinates, indexBases } = repairs;
  const pattern = indexBases.position >= 0 && scheduledPattern(timetables.best, trail.subject);
  for (const span of spans) {
    if (swapsCoordinates) [span.latitude, span.longitude] = [span.longitude, span.latitude];
    if (Math.abs(span.latitude) > 90) span.latitude = NaN;
    if (pattern) span.sequence = pattern.sequences[span.sequence - indexBases.position] ?? -1;
    span.timestamp += shifts.reports;
    // Elsewhere than in NYCT's feeds, where it marks a plan, such a time only makes the report undated.
    if (!snapshots[0].nyct && isAhead(span, timeline.times)) span.timestamp = NaN;
  }
}

export const isAhead = ({ timestamp, last }: PositionSpan, times: readonly number[]): boolean =>
  timestamp > times[last] + MOST_CLOCK_SKEW;
