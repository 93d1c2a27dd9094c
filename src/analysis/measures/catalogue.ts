/** How each measure is named and explained, and how it may be broken down. */
import { formatDelay } from '../../base/dates';
import { formatDuration } from '../../base/time';
import { formatCount } from '../../base/units';
import { type Grouping, GROUPINGS, type MeasureName } from './names';

export interface MeasureInfo {
  title: string;
  family: string;
  /** What one sample is. */
  noun: string;
  definition: string;
  /** The first is the usual one. */
  groupings: readonly Grouping[];
  /** Those that can be compared between periods. The first leads: it ranks groups and is drawn as the trend. */
  figures: readonly string[];
  /** What is lost without a schedule, or `true` where all is. */
  needsSchedule?: string | true;
}

const OVER_TIME = ['hour', 'day', 'weekday'] as const;
const NO_SCHEDULED_TIME = 'The scheduled time needs a schedule that the trips match.';

export const CATALOGUE: Record<MeasureName, MeasureInfo> = {
  headway: {
    title: 'Headway',
    family: 'Regularity',
    noun: 'headway',
    definition: 'The time from one departure to the next of the same route and direction, at each stop.',
    groupings: GROUPINGS,
    figures: ['median'],
    needsSchedule: 'The scheduled headway needs a schedule that the trips match.',
  },
  bunching: {
    title: 'Bunching',
    family: 'Regularity',
    noun: 'headway',
    definition: 'The share of headways that are at most half the scheduled one, or else the typical one.',
    groupings: GROUPINGS,
    figures: ['bunched_percent'],
    needsSchedule: 'With no matching schedule, each is judged against the median of those around it.',
  },
  wait: {
    title: 'Wait',
    family: 'Regularity',
    noun: 'headway',
    definition:
      'How long a rider who comes at a random time waits for the route. The excess is the part beyond what the schedule promises.',
    groupings: GROUPINGS,
    figures: ['mean_wait', 'excess_wait'],
    needsSchedule: 'Excess wait needs a schedule that the trips match.',
  },
  run: {
    title: 'Run time',
    family: 'Speed',
    noun: 'run',
    definition: 'The time from leaving one stop to reaching the next.',
    groupings: ['segment', 'route', 'direction', 'stop', ...OVER_TIME],
    figures: ['median', 'median_lost'],
    needsSchedule: NO_SCHEDULED_TIME,
  },
  dwell: {
    title: 'Dwell',
    family: 'Speed',
    noun: 'stay',
    definition: 'The time from arrival to departure, where the feed tells them apart.',
    groupings: ['stop', 'route', 'direction', ...OVER_TIME],
    figures: ['median'],
  },
  trip_time: {
    title: 'Trip time',
    family: 'Speed',
    noun: 'trip',
    definition: 'The time from leaving a trip’s first stop to reaching its last.',
    groupings: ['direction', 'route', ...OVER_TIME],
    figures: ['median', 'median_lost'],
    needsSchedule: NO_SCHEDULED_TIME,
  },
  travel: {
    title: 'Travel time',
    family: 'Speed',
    noun: 'journey',
    definition: 'The time from leaving one stop to reaching another on the same vehicle.',
    groupings: ['hour', 'route', 'direction', 'day', 'weekday'],
    figures: ['median', 'median_lost'],
    needsSchedule: NO_SCHEDULED_TIME,
  },
  punctuality: {
    title: 'Punctuality',
    family: 'Against the schedule',
    noun: 'call',
    definition:
      'Arrivals within the limits of their scheduled time. A trip’s first stop is judged by its departure.',
    groupings: GROUPINGS,
    figures: ['on_time_percent', 'early_percent', 'late_percent', 'median_delay'],
    needsSchedule: true,
  },
  trips_run: {
    title: 'Trips run',
    family: 'Against the schedule',
    noun: 'scheduled trip',
    definition:
      'What became of the trips due to start while the feed was up. One that was never shown may have run without reporting.',
    groupings: GROUPINGS,
    figures: ['run_percent'],
    needsSchedule: true,
  },
};

/** 1 where more of a figure is worse for riders, and -1 where it is better. */
export const badnessOf = (figure: string): number => (/^(on_time|run)_percent$/.test(figure) ? -1 : 1);

export const unitOf = (figure: string): 'percent' | 'seconds' | 'count' =>
  figure.endsWith('_percent') ? 'percent' : /median|^p\d0|_wait$/.test(figure) ? 'seconds' : 'count';

export function formatFigure(name: string, value: unknown): string {
  if (typeof value !== 'number' || Number.isNaN(value)) return '–';
  const unit = unitOf(name);
  if (unit === 'percent') return `${value.toFixed(1)}%`;
  if (unit === 'count') return formatCount(value);
  return /_delay$|_lost$|^excess/.test(name) ? formatDelay(value) : formatDuration(value);
}

/** A change in a figure, with its sign. Shares change by percentage points. */
export const formatChange = (name: string, change: number): string =>
  unitOf(name) === 'percent' ? `${change > 0 ? '+' : ''}${change.toFixed(1)} pts` : formatDelay(change);
