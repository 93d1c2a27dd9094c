/** A chain's lists of stops, the scheduled trip that they are of, and the habits that a stream's lists show. */
import { evenSample, sumOf } from '../../base/collections';
import { isCanceled, type Subject } from '../../realtime/subject';
import { dueTime, type UpdateSpan } from '../../trails/trail';
import { withDetour } from '../detours/choice';
import { listsByOwnTimes, ownTimesOf } from '../detours/ownTimes';
import { listsOnDetour } from '../detours/renumbering';
import { type ListedRun, type Run, subjectsOf } from '../identity/runs';
import type { Match, Mismatch } from '../matching/match';
import { matchTrip } from '../matching/matchTrip';
import { Plan } from '../matching/plan';
import { withLastPlatforms } from '../repairs/lists';
import type { StreamReader } from '../streams/reader';
import { detectStyle, type UpdateStyle } from './style';

export interface ListingHabits {
  style: UpdateStyle;
  /** Whether a stop's time is given as the present for as long as it is listed. */
  followsClock: boolean;
}

const SAMPLED_TRIPS = 60;

export function listingHabitsOf(chains: readonly Run[][], reader: StreamReader): ListingHabits {
  const sample = evenSample(chains, SAMPLED_TRIPS).map((chain) => {
    const spans = listsOf(
      chain.filter((run) => !isCanceled(run.trail.subject)),
      reader,
    );
    const plan = planOf(matchChain(chain, subjectsOf(chain), spans, reader));
    return {
      spans: amended(spans, chain, plan, reader).filter((span) => plan || span.stops.length > 0),
      plan,
    };
  });
  return {
    style: detectStyle(
      sample.filter(({ spans }) => spans.length > 0),
      reader.timeline.times,
    ),
    followsClock: sumOf(chains.flat(), (run) => run.clockVotes) > 0,
  };
}

export const planOf = (match: Match | Mismatch): Plan | null => ('trip' in match ? new Plan(match) : null);

/** A trip with no stops left lingers in some feeds, and has ended all the same. One with only a delay has not. */
export function listsOf(runs: readonly ListedRun[], reader: StreamReader): UpdateSpan[] {
  const spans: UpdateSpan[] = [];
  for (const { trail, first, last } of runs)
    for (const span of reader.updates(trail, first, last)) spans.push(span);
  const listing = spans.filter((span) => span.stops.length > 0);
  return listing.length > 0
    ? withLastPlatforms(listing, reader.stream.timetables.best)
    : spans.filter((span) => !Number.isNaN(span.delay));
}

/** The lists in terms of the trip that was made, where the feed changed its stops or gave it times of its own. */
export function amended(
  lists: readonly UpdateSpan[],
  chain: readonly ListedRun[],
  plan: Plan | null,
  { stream }: StreamReader,
): UpdateSpan[] {
  const onDetour = listsOnDetour(lists, chain, plan, stream);
  return listsByOwnTimes(onDetour, ownTimesOf(chain, stream), stream.timeline.times);
}

export function matchChain(
  chain: readonly ListedRun[],
  subjects: readonly Subject[],
  [list]: readonly UpdateSpan[],
  { stream: { timeline, timetables, amendments } }: StreamReader,
): Match | Mismatch {
  const stops = (timetables.all.length > 0 && list ? list.stops : []).map(({ stopId, sequence }, at) => {
    const time = at === 0 ? list.openingTime : at < list.forecasts.length ? dueTime(list.forecasts[at]) : NaN;
    return { stopId, sequence, time };
  });
  const clues = {
    subjects,
    stops,
    firstSeen: timeline.times[chain[0].first],
    lastSeen: timeline.times[chain[chain.length - 1].last],
  };
  return withDetour(matchTrip(clues, timetables), clues, amendments);
}
