/** The part of the URL's hash that the views of the service share. */
import { parsePeriod, writePeriod, type Period } from '../../base/periods';
import { wholeNumber } from '../../pipeline/api';
import {
  GROUPINGS,
  MEASURES,
  USUAL_LIMITS,
  type Grouping,
  type MeasureQuery,
} from '../../pipeline/api/measures';

export interface MeasurePlace extends Required<Omit<MeasureQuery, 'by' | 'filter' | 'compare'>> {
  /** `null` for the measure's usual grouping. */
  by: Grouping | null;
  /** The periods to compare; `null` until they are chosen. */
  a: Period | null;
  b: Period | null;
  /** The percentage of trips that a running time should cover. */
  cover: number;
  /** Which of its drawings a view shows, where it has several. */
  show: string | null;
}

export const FIRST_MEASURE: MeasurePlace = {
  measure: MEASURES[0],
  by: null,
  ...USUAL_LIMITS,
  origin: null,
  destination: null,
  pooled: false,
  figure: null,
  a: null,
  b: null,
  cover: 85,
  show: null,
};

export function parseMeasurePlace(params: URLSearchParams): MeasurePlace {
  return {
    measure: MEASURES.find((name) => name === params.get('measure')) ?? FIRST_MEASURE.measure,
    by: GROUPINGS.find((name) => name === params.get('by')) ?? null,
    early: wholeNumber(params.get('early')) ?? FIRST_MEASURE.early,
    late: wholeNumber(params.get('late')) ?? FIRST_MEASURE.late,
    origin: params.get('origin'),
    destination: params.get('destination'),
    pooled: params.has('pooled'),
    figure: params.get('figure'),
    a: parsePeriod(params.get('a') ?? ''),
    b: parsePeriod(params.get('b') ?? ''),
    cover: Math.min(100, wholeNumber(params.get('cover')) || FIRST_MEASURE.cover),
    show: params.get('show'),
  };
}

export function measureFields(place: MeasurePlace): Record<string, (string | number | null)[]> {
  const { a, b } = place;
  const texts = { ...place, pooled: 1, a: a && writePeriod(a), b: b && writePeriod(b) };
  const names = Object.keys(FIRST_MEASURE) as (keyof MeasurePlace)[];
  return Object.fromEntries(
    names.map((name) => [name, place[name] === FIRST_MEASURE[name] ? [] : [texts[name]]]),
  );
}
