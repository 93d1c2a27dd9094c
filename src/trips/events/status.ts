/** Says whether a trip ran from end to end, and if not, why. */
import type { Ending } from '../streams/reader';
import { isServed, type StopEvent, type Trip } from './trip';

export interface Coverage {
  ending: Ending;
  /** Whether it was first seen already under way, at the start of the data or after an outage. */
  joinedLate: 'start' | 'outage' | null;
  /** Whether its ending is unseen because of an outage, not because the data ends. */
  lostInOutage: boolean;
  /** Whether it passed stops during an outage. */
  crossedOutage: boolean;
}

type Standing = Pick<Trip, 'status' | 'reason' | 'clean'>;

const stops = (count: number): string => (count === 1 ? '1 stop' : `${count} stops`);

export function judge(events: readonly StopEvent[], coverage: Coverage): Standing {
  const served = events.filter((event) => isServed(event.action)).length;
  const abandoned = events.filter((event) => event.action === 'ABANDONED').length;
  const unseen = whatIsUnseen(events, served, coverage);
  const hasLeft = served > 1 || (served === 1 && (abandoned === 0 || events[0].action !== 'STOPPED_AT'));

  if (coverage.ending.kind === 'canceled' && (abandoned > 0 || served === 0)) {
    const reason = hasLeft ? `Cancelled with ${stops(abandoned)} to go.` : 'Cancelled before it started.';
    return {
      status: 'canceled',
      reason: hasLeft && unseen ? `${reason} ${unseen}` : reason,
      clean: hasLeft && !unseen,
    };
  }
  if (events.length === 0)
    return { status: 'partial', reason: 'The feed never listed a stop for it.', clean: false };
  if (unseen) return { status: 'partial', reason: unseen, clean: false };
  if (!hasLeft) {
    return {
      status: 'never_started',
      reason: 'It left the feed without leaving its first stop.',
      clean: false,
    };
  }
  if (abandoned > 0)
    return { status: 'abandoned', reason: `It left the feed with ${stops(abandoned)} to go.`, clean: true };
  return { status: 'complete', reason: '', clean: true };
}

function whatIsUnseen(events: readonly StopEvent[], served: number, coverage: Coverage): string {
  const reasons: string[] = [];
  if (coverage.joinedLate === 'start') reasons.push('It was already running when the data begins.');
  if (coverage.joinedLate === 'outage') reasons.push('It started during a feed outage.');
  if (coverage.crossedOutage) reasons.push('It passed stops during a feed outage.');
  if (events.some((event) => event.action === 'EN_ROUTE_TO')) {
    const cause = coverage.lostInOutage ? 'The feed goes down' : 'The data ends';
    reasons.push(`${cause} before it ${served > 0 || coverage.joinedLate ? 'finishes' : 'starts'}.`);
  }
  return reasons.join(' ');
}
