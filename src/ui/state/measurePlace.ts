/** The Measures view's part of the URL's hash. */
import {
  GROUPINGS,
  MEASURES,
  USUAL_LIMITS,
  type Grouping,
  type MeasureQuery,
} from '../../pipeline/api/measures';

export interface MeasurePlace extends Omit<MeasureQuery, 'by' | 'filter'> {
  /** `null` for the measure's usual grouping. */
  by: Grouping | null;
}

export const FIRST_MEASURE: MeasurePlace = {
  measure: MEASURES[0],
  by: null,
  ...USUAL_LIMITS,
  origin: null,
  destination: null,
};

export function parseMeasurePlace(
  params: URLSearchParams,
  wholeNumber: (text: string | null) => number | null,
): MeasurePlace {
  return {
    measure: MEASURES.find((name) => name === params.get('measure')) ?? FIRST_MEASURE.measure,
    by: GROUPINGS.find((name) => name === params.get('by')) ?? null,
    early: wholeNumber(params.get('early')) ?? FIRST_MEASURE.early,
    late: wholeNumber(params.get('late')) ?? FIRST_MEASURE.late,
    origin: params.get('origin'),
    destination: params.get('destination'),
  };
}

export function measureFields(place: MeasurePlace): Record<string, (string | number | null)[]> {
  const names = Object.keys(FIRST_MEASURE) as (keyof MeasurePlace)[];
  return Object.fromEntries(
    names.map((name) => [name, place[name] === FIRST_MEASURE[name] ? [] : [place[name]]]),
  );
}
