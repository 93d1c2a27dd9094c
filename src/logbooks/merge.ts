/** Finds the logs of several logbooks that are one trip. */
import { compareText, groupBy, sumOf } from '../base/collections';
import { MINUTE } from '../base/time';
import type { StopEvent } from '../trips/events/trip';
import { counterparts, join, passedBy } from './join';
import { type Book, isCut, isPending, type Log } from './log';

/** A trip is joined across a gap between logbooks of up to this length. */
const LONGEST_GAP = 30 * MINUTE;
/** Up to this length, the gap is only the pause between two snapshots. */
const LONGEST_PAUSE = 3 * MINUTE;
/** How many stops a renamed trip may have passed in that pause. */
const MOST_PASSED = 2;
/** Two vehicles may run nose to tail for a stop or two. */
const TELLING_ROWS = 3;

export function mergeBooks(books: readonly Book[]): Log[] {
  const detail = ({ logs }: Book): number => Number(logs[0]?.namesAbandoned ?? false);
  const ordered = books.toSorted(
    (a, b) =>
      a.from - b.from ||
      b.to - a.to ||
      detail(b) - detail(a) ||
      b.rowCount - a.rowCount ||
      compareText(a.path, b.path),
  );
  const done: Log[] = [];
  let recent: Log[] = [];
  for (const book of ordered) {
    const isOver = (log: Log): boolean => log.lastSeen < book.from - LONGEST_GAP;
    for (const log of recent) if (isOver(log)) done.push(log);
    recent = addBook(
      recent.filter((log) => !isOver(log)),
      book,
    );
  }
  return done.concat(recent);
}

function addBook(known: readonly Log[], book: Book): Log[] {
  const sequels = new Map<Log, Log>();
  const fresh = new Set(book.logs);
  /** Pairs logs that share a key, the best fit first. A fit of 0 is none. */
  const pairBy = (keyOf: (log: Log) => string, fit: (earlier: Log, later: Log) => number): void => {
    const waiting = groupBy(
      known.filter((log) => !sequels.has(log)),
      keyOf,
    );
    const pairs = [...fresh].flatMap((later) =>
      (waiting.get(keyOf(later)) ?? [])
        .map((earlier) => ({ earlier, later, score: fit(earlier, later) }))
        .filter(({ score }) => score > 0),
    );
    pairs.sort((a, b) => b.score - a.score || compareText(a.later.uniqueId, b.later.uniqueId));
    for (const { earlier, later } of pairs)
      if (!sequels.has(earlier) && fresh.delete(later)) sequels.set(earlier, later);
  };
  pairBy((log) => log.uniqueId, sameIdFit);
  pairBy((log) => log.tripIds.at(-1) ?? log.uniqueId, sameIdFit);
  pairBy((log) => log.routeId, renamedFit);

  // A cleaned logbook lacks the trips that were under way, so its silence says nothing.
  const isUncleaned = book.logs.some((log) => isCut(log) || Number.isNaN(log.events[0].minimumTime));
  const watched = new Set(isUncleaned ? book.logs.map((log) => log.routeId) : []);
  const continued = known.map((log) => {
    const sequel = sequels.get(log);
    if (sequel) return join(log, sequel);
    if (!isCut(log) || !watched.has(log.routeId) || !isJustBefore(log, book.from)) return log;
    const events = log.events.map((event) => (isPending(event) ? passedBy(event, book.from) : event));
    return { ...log, events, lastSeen: book.from, namesAbandoned: false };
  });
  return [...continued, ...fresh];
}

const isJustBefore = ({ lastSeen }: Log, time: number): boolean =>
  time > lastSeen && time - lastSeen <= LONGEST_PAUSE;

const overlap = (a: Log, b: Log): boolean => a.firstSeen <= b.lastSeen && b.firstSeen <= a.lastSeen;

function sharedEvents(earlier: Log, later: Log): [StopEvent, StopEvent][] {
  const same = counterparts(earlier, later);
  return later.events.flatMap((event, at): [StopEvent, StopEvent][] =>
    same[at] < 0 ? [] : [[earlier.events[same[at]], event]],
  );
}

function sameIdFit(earlier: Log, later: Log): number {
  if (earlier.routeId !== later.routeId && earlier.uniqueId !== later.uniqueId && overlap(earlier, later))
    return 0;
  const gap = later.firstSeen - earlier.lastSeen;
  if (!overlap(earlier, later) && !(isCut(earlier) && gap > 0 && gap <= LONGEST_GAP)) return 0;
  const shared = sharedEvents(earlier, later);
  // Of two vehicles with one ID, the one with the same times, or else the same stops to go.
  const agreement = sumOf(shared, ([a, b]) => (a.maximumTime === b.maximumTime ? 2 : 1));
  const toGo = Math.abs(earlier.events.filter(isPending).length - later.events.length);
  return shared.length === 0 ? Number(earlier.uniqueId === later.uniqueId) : agreement + 1 / (1 + toGo);
}

/** A logbook names a trip by the first ID that it saw, so a renamed trip has two. */
function renamedFit(earlier: Log, later: Log): number {
  if (!later.atOpening || earlier.events.at(-1)!.stopId !== later.events.at(-1)!.stopId) return 0;
  if (overlap(earlier, later)) {
    const seen = later.events.filter((event) => event.maximumTime <= earlier.lastSeen);
    const agreeing = seen.filter(({ stopId, maximumTime }) =>
      earlier.events.some((event) => event.stopId === stopId && event.maximumTime === maximumTime),
    );
    if (agreeing.length < seen.length) return 0;
    if (seen.length >= Math.min(TELLING_ROWS, later.events.length)) return seen.length;
  } else if (!isJustBefore(earlier, later.firstSeen)) return 0;
  const ahead = earlier.events.filter((event) => !(event.maximumTime <= later.firstSeen));
  const passed = ahead.findIndex((event) => event.stopId === later.events[0].stopId);
  const isUnderWay = earlier.events[0].action !== 'EN_ROUTE_TO';
  return isUnderWay && passed >= 0 && passed <= MOST_PASSED ? 1 / (2 + passed) : 0;
}
