/** A stream's alerts, each version decoded and resolved once. */
import { sumOf } from '../../base/collections';
import { DAY } from '../../base/time';
import type { Schedule } from '../../schedule/schedule';
import { decodeMessage } from '../messages/decode';
import type { Timeline } from '../timeline';
import { WireError } from '../wire';
import { schedulesFitting } from './fit';
import type { HeadedSpan, RawVersion } from './history';
import { type AlertMessage, type Period, periodsOf } from './message';
import { type MtaFacts, mtaFactsOf } from './mta';
import { distinctIds, resolve, type Target } from './targets';
import { type AlertCategory, categoryOf } from './vocabulary';

/** What alerts need of the stream that holds them. */
interface AlertStream {
  name: string;
  timeline: Timeline;
  timetables: { all: readonly Schedule[]; inForce(time: number): readonly Schedule[] };
}

export interface AlertVersion {
  uniqueId: string;
  id: string;
  /** From 1, among those of its ID. */
  version: number;
  stream: string;
  spans: HeadedSpan[];
  snapshots: number;
  firstSeen: number;
  lastSeen: number;
  /** When it is taken to have been in the feed. */
  published: Period[];
  message: AlertMessage;
  damage: string;
  periods: Period[];
  effect: string;
  category: AlertCategory;
  mta: MtaFacts;
  /** Those of its network, the ones in force first. */
  schedules: readonly Schedule[];
  /** Whether one of them was in force when it was first or last seen. */
  hasScheduleInForce: boolean;
  targets: Target[];
  /** Named outright, or through a trip or a route type. A whole agency's routes are not listed. */
  routeIds: string[];
  stopIds: string[];
}

/** `taken` holds the unique IDs of other streams' alerts, and gains these. */
export function versionsOf(
  stream: AlertStream,
  raw: readonly RawVersion[],
  taken: Set<string>,
): AlertVersion[] {
  const { times } = stream.timeline;
  const decoded = raw.map(({ bytes }) => readAlert(bytes));
  const fitting = schedulesFitting(
    decoded.map(({ message }) => message),
    stream.timetables.all,
  );
  const counts = new Map<string, number>();
  return raw.map(({ id, spans }, at) => {
    const { message, damage } = decoded[at];
    const [firstSeen, lastSeen] = [times[spans[0].first], times[spans[spans.length - 1].last]];
    const inForce = [
      ...new Set([firstSeen, lastSeen].flatMap((time) => stream.timetables.inForce(time))),
    ].filter((schedule) => fitting.includes(schedule));
    const schedules = [...new Set([...inForce, ...fitting])];
    const targets = (message.informed_entity ?? []).map((selector) => resolve(selector, schedules, inForce));
    const effect = String(message.effect ?? '');
    const periods = periodsOf(message);
    const mta = mtaFactsOf(id, message);
    counts.set(id, (counts.get(id) ?? 0) + 1);
    let uniqueId = `${id}_${firstSeen}`;
    for (let copy = 2; taken.has(uniqueId); copy++) uniqueId = `${id}_${firstSeen}_${copy}`;
    taken.add(uniqueId);
    return {
      uniqueId,
      id,
      version: counts.get(id)!,
      stream: stream.name,
      spans,
      snapshots: sumOf(spans, ({ first, last }) => last - first + 1),
      firstSeen,
      lastSeen,
      published: publication(stream, spans, periods.length > 0),
      message,
      damage,
      periods,
      effect,
      category: categoryOf(effect),
      mta,
      schedules,
      hasScheduleInForce: inForce.length > 0,
      targets,
      routeIds: distinctIds(targets.flatMap(({ routeIds }) => routeIds)),
      stopIds: distinctIds([mta.elevatorStopId, ...targets.map(({ selector }) => selector.stop_id)]),
    };
  });
}

/** Up to the first snapshot without it. Beyond the recording, active periods are believed for a day. */
function publication({ timeline }: AlertStream, spans: readonly HeadedSpan[], hasPeriods: boolean): Period[] {
  const { times, patience } = timeline;
  const reach = hasPeriods ? DAY : patience;
  return spans.map(({ first, last }) => ({
    start: times[first] - (first === 0 ? reach : 0),
    end: Math.min(times[last + 1] ?? Infinity, times[last] + reach),
  }));
}

/** `damage` says why the bytes are no alert, and is otherwise empty. */
function readAlert(entity: Uint8Array): { message: AlertMessage; damage: string } {
  try {
    return { message: decodeMessage(entity, 'FeedEntity').alert ?? {}, damage: '' };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    return { message: {}, damage: error.message };
  }
}
