/** Classes of values and their colours. Every ramp is safe for colour-blind eyes. */
import type { FeatureCollection } from 'geojson';
import { formatDuration } from '../../base/time';
import { formatCount } from '../../base/units';
import { formatDelay } from '../common/format';
import type { Theme } from '../state/theme';
import type { SegmentMeasure, StopMeasure } from '../state/mapOptions';

export type Measure = StopMeasure | SegmentMeasure;

export interface Scale {
  measure: Measure;
  /** Each class but the first starts at one of these. */
  breaks: number[];
  colors: string[];
  /** How many features have a value. */
  count: number;
}

interface Look {
  title: string;
  format(value: number): string;
  /** Breaks around "as scheduled". Without them, the classes are fifths of the data, rounded to `step`. */
  breaks?: number[];
  step?: number;
}

const minutes = (seconds: number): string => `${seconds > 0 ? '+' : ''}${seconds / 60}`.replace('-', '−');

export const MEASURES: Record<Measure, Look & { tick(value: number): string; unit: string }> = {
  events: { title: 'Observed calls', unit: '', format: formatCount, tick: formatCount, step: 1 },
  delay: {
    title: 'Median delay',
    unit: 'min',
    format: formatDelay,
    tick: minutes,
    breaks: [-60, 60, 180, 300],
  },
  headway: {
    title: 'Median headway',
    unit: 'min',
    format: formatDuration,
    tick: (seconds) => String(seconds / 60),
    step: 60,
  },
  speed: {
    title: 'Median speed',
    unit: 'km/h',
    format: (speed) => `${Math.round(speed)} km/h`,
    tick: String,
    step: 1,
  },
  lost: {
    title: 'Median time lost',
    unit: 's',
    format: formatDelay,
    tick: (seconds) => minutes(seconds * 60),
    breaks: [-15, 15, 45, 90],
  },
};

/** From what recedes into the page to what stands out from it. */
const RAMPS: Record<Theme, { rising: string[]; around: string[] }> = {
  light: {
    rising: ['#f2c45a', '#ee8a4a', '#cf4a62', '#8c2981', '#35106b'],
    around: ['#2f7fc9', '#aab4c2', '#f0b43c', '#dd6420', '#8f1627'],
  },
  dark: {
    rising: ['#5b4aa8', '#a6449a', '#e5606a', '#fb9f5a', '#fbeb9b'],
    around: ['#4c9be8', '#697487', '#c0562e', '#f5963c', '#ffe38a'],
  },
};

export function scaleOf(measure: Measure, { features }: FeatureCollection, theme: Theme): Scale {
  const values = Float64Array.from(features.flatMap(({ properties }) => properties?.[measure] ?? [])).sort();
  const { breaks: fixed, step = 1 } = MEASURES[measure];
  const count = values.length;
  if (fixed) return { measure, count, breaks: fixed, colors: RAMPS[theme].around };
  const fifths = [1, 2, 3, 4].map(
    (fifth) => Math.round(values[Math.floor((count * fifth) / 5)] / step) * step,
  );
  const breaks = [...new Set(fifths)].filter((value) => value > values[0]);
  // Slow is what should catch the eye.
  const ramp = measure === 'speed' ? RAMPS[theme].rising.toReversed() : RAMPS[theme].rising;
  const colors = [0, ...breaks].map(
    (_, at) => ramp[breaks.length ? Math.round((4 * at) / breaks.length) : 2],
  );
  return { measure, count, breaks, colors };
}
