/** How each measure is named, explained and drawn. */
import { formatDuration } from '../../base/time';
import { formatCount } from '../../base/units';
import type { Cell } from '../../pipeline/api';
import { GROUPINGS, type Grouping, type MeasureName } from '../../pipeline/api/measures';
import { formatDelay } from '../common/format';

/** A place in the chart's palette. */
const [BLUE, ORANGE, SKY, RED, GREY] = [0, 1, 4, 5, 6];

export type Marks =
  | { kind: 'spread'; scheduled?: string }
  | { kind: 'bars'; unit: 'seconds' | 'percent' | 'count'; parts: [string, number][]; scheduled?: string };

export interface MeasureLook {
  title: string;
  family: string;
  /** What one sample is. */
  noun: string;
  definition: string;
  /** The first is the usual one. */
  groupings: readonly Grouping[];
  marks: Marks;
  /** What is lost without a schedule, or `true` where all is. */
  needsSchedule?: string | true;
}

const SPREAD: Marks = { kind: 'spread', scheduled: 'scheduled_median' };

export const LOOKS: Record<MeasureName, MeasureLook> = {
  headway: {
    title: 'Headway',
    family: 'Regularity',
    noun: 'headway',
    definition: 'The time from one departure to the next of the same route and direction, at each stop.',
    groupings: GROUPINGS,
    marks: SPREAD,
    needsSchedule: 'The scheduled headway needs a schedule that the trips match.',
  },
  bunching: {
    title: 'Bunching',
    family: 'Regularity',
    noun: 'headway',
    definition: 'The share of headways that are at most half the scheduled one, or else the typical one.',
    groupings: GROUPINGS,
    marks: { kind: 'bars', unit: 'percent', parts: [['bunched_percent', BLUE]] },
    needsSchedule: 'With no matching schedule, each is judged against the median of those around it.',
  },
  wait: {
    title: 'Wait',
    family: 'Regularity',
    noun: 'headway',
    definition:
      'How long a rider who comes at a random time waits for the route. The excess is the part beyond what the schedule promises.',
    groupings: GROUPINGS,
    marks: { kind: 'bars', unit: 'seconds', parts: [['mean_wait', BLUE]], scheduled: 'scheduled_wait' },
    needsSchedule: 'Excess wait needs a schedule that the trips match.',
  },
  run: {
    title: 'Run time',
    family: 'Speed',
    noun: 'run',
    definition: 'The time from leaving one stop to reaching the next.',
    groupings: ['segment', 'route', 'direction', 'stop', 'hour'],
    marks: SPREAD,
    needsSchedule: 'The scheduled time needs a schedule that the trips match.',
  },
  dwell: {
    title: 'Dwell',
    family: 'Speed',
    noun: 'stay',
    definition: 'The time from arrival to departure, where the feed tells them apart.',
    groupings: ['stop', 'route', 'direction', 'hour'],
    marks: { kind: 'spread' },
  },
  trip_time: {
    title: 'Trip time',
    family: 'Speed',
    noun: 'trip',
    definition: 'The time from leaving a trip’s first stop to reaching its last.',
    groupings: ['direction', 'route', 'hour'],
    marks: SPREAD,
    needsSchedule: 'The scheduled time needs a schedule that the trips match.',
  },
  travel: {
    title: 'Travel time',
    family: 'Speed',
    noun: 'journey',
    definition: 'The time from leaving one stop to reaching another on the same vehicle.',
    groupings: ['hour', 'route', 'direction'],
    marks: SPREAD,
    needsSchedule: 'The scheduled time needs a schedule that the trips match.',
  },
  punctuality: {
    title: 'Punctuality',
    family: 'Against the schedule',
    noun: 'stop event',
    definition:
      'Arrivals within the limits of their scheduled time. A trip’s first stop is judged by its departure.',
    groupings: GROUPINGS,
    marks: {
      kind: 'bars',
      unit: 'percent',
      parts: [
        ['on_time_percent', BLUE],
        ['early_percent', SKY],
        ['late_percent', ORANGE],
      ],
    },
    needsSchedule: true,
  },
  trips_run: {
    title: 'Trips run',
    family: 'Against the schedule',
    noun: 'scheduled trip',
    definition:
      'What became of the trips due to start while the feed was up. One that was never shown may have run without reporting.',
    groupings: GROUPINGS,
    marks: {
      kind: 'bars',
      unit: 'count',
      parts: [
        ['run', BLUE],
        ['run_in_part', ORANGE],
        ['not_run', RED],
        ['never_shown', GREY],
      ],
    },
    needsSchedule: true,
  },
};

export function formatFigure(name: string, value: Cell): string {
  if (typeof value !== 'number' || Number.isNaN(value)) return '–';
  if (name.endsWith('_percent')) return `${value.toFixed(1)}%`;
  if (/_delay$|^excess/.test(name)) return formatDelay(value);
  return /median|^p\d0|_wait$/.test(name) ? formatDuration(value) : formatCount(value);
}
