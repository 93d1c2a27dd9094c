/** How far the figures can be trusted, in a sentence and a few warnings. */
import { isObserved } from '../../../analysis/served';
import { sumOf } from '../../../base/collections';
import { formatShortDay } from '../../../base/dates';
import { median } from '../../../base/statistics';
import { formatDuration, HOUR } from '../../../base/time';
import { plural } from '../../../base/units';
import { BASES } from '../../../trips/events/vocabulary';
import type { ServiceSummary, Trust } from '../../api/service';
import type { Measurer } from './measurer';
import { MOST_UNSHOWN_PERCENT } from './standing';

/** Enough rows for a median and a share, however many there are. */
const MOST_LOOKED_AT = 50_000;
/** With a wider margin, in seconds, a call near the limits of "on time" could be on either side. */
const WIDE_MARGIN = 60;
/** Below this share of trips, the figures that need a schedule speak for too few. */
const LEAST_MATCHED = 0.8;
const MOST_DAYS_NAMED = 3;

/** Rounded down, so that 100% means all. */
const share = (part: number, whole: number): string => `${Math.floor((100 * part) / whole)}%`;

export function trustIn(measurer: Measurer, { total, days }: Pick<ServiceSummary, 'total' | 'days'>): Trust {
  const { logbook, streams, schedules } = measurer.presentation.results;
  const { events, eventCount } = logbook;
  const margins: number[] = [];
  let [looked, predicted] = [0, 0];
  for (let row = 0; row < eventCount; row += Math.ceil(eventCount / MOST_LOOKED_AT)) {
    if (!isObserved(logbook, row)) continue;
    looked++;
    if (events.arrivalMargin[row] >= 0) margins.push(events.arrivalMargin[row]);
    if (BASES[events.basis[row]] === 'prediction') predicted++;
  }
  const margin = median(margins);
  const ran = logbook.trips.filter(({ servedCount }) => servedCount > 0);
  const matched = sumOf(ran, (trip) => Number(Boolean(trip.match ?? trip.imported?.scheduledTripId)));
  const names = new Set(ran.map(({ stream }) => stream));
  const timelines = streams.filter(({ name }) => names.has(name)).map(({ timeline }) => timeline);
  const gaps = Math.max(0, ...timelines.map(({ outages }) => outages.length));
  const watched = Math.max(
    ...timelines.map((timeline) => {
      const [first, last] = [timeline.times[0], timeline.times.at(-1)!];
      return last - first - timeline.downtime(first, last);
    }),
  );

  const facts = [
    Number.isNaN(margin)
      ? 'The times have no margins'
      : `A typical arrival is known to ±${formatDuration(margin)}`,
    schedules.length === 0 && matched === 0
      ? 'no schedule is open'
      : `${matched === 0 ? 'none' : share(matched, ran.length)} of the trips match the schedule`,
    timelines.length > 0 &&
      `the data covers ${formatDuration(watched)}, with ${gaps === 0 ? 'no gap' : plural(gaps, 'gap')}`,
  ].filter(Boolean);
  const repairs = sumOf(streams, (stream) => stream.repairs.log.repairs.length);
  const poor = days.filter(({ flaw }) => flaw).map(({ day }) => formatShortDay(day));
  const concerns = [
    total.never_shown_percent > MOST_UNSHOWN_PERCENT &&
      `The feed never showed ${Math.round(total.never_shown_percent)}% of the scheduled trips, so either it or the schedule is incomplete or wrong.`,
    matched > 0 &&
      matched < LEAST_MATCHED * ran.length &&
      'Punctuality and trips run leave out the trips that match no scheduled one.',
    margin > WIDE_MARGIN && 'Times this rough blur punctuality and short headways.',
    predicted > looked / 2 &&
      `${share(predicted, looked)} of the times are the feed’s last predictions, not sightings.`,
    timelines.length > 0 && watched < HOUR && 'So short a recording misses long headways and slow trips.',
    repairs > 0 && `The feed needed ${plural(repairs, 'repair')}.`,
    poor.length > 0 &&
      `Coverage is poor on ${poor.length > MOST_DAYS_NAMED ? plural(poor.length, 'day') : poor.join(', ')}.`,
  ];
  return { text: `${facts.join('; ')}.`, concerns: concerns.filter((concern) => concern !== false) };
}
