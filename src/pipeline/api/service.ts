/** What the Overview, a route's page and the report ask of the engine. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import type { RouteProfile } from '../../analysis/routeProfile';
import type { Filter } from './filter';
import type { Bounds } from './map';
import type { Figures, Grouping, MeasureName, MeasureQuery, TravelEnds, Verdict } from './measures';

export type { HeatCell, ProfileStop, RunningTime } from '../../analysis/routeProfile';

export type ServiceQuery = Pick<MeasureQuery, 'filter' | 'early' | 'late'>;

/** One of the figures that the Overview leads with. */
export interface Headline {
  measure: MeasureName;
  figure: string;
  title: string;
  value: string;
  note: string;
  sample: string;
}

/** Something that stands out, and where to see it. */
export interface Finding {
  title: string;
  text: string;
  view: 'measures' | 'stringline' | 'route';
  /** Narrows the filter that it was found under. */
  filter: Partial<Filter>;
  measure?: MeasureName;
  by?: Grouping;
  stop?: string;
}

export interface Trust {
  /** One sentence on how well times are known and trips are matched. */
  text: string;
  /** What may mislead, a sentence each. */
  concerns: string[];
}

export interface ServiceSummary {
  /** The measures' figures under their own names, with `calls` and `trips` that were observed. */
  total: Figures;
  routes: { routeId: string; figures: Figures }[];
  days: { day: number; flaw: string; figures: Figures }[];
  hours: { hour: number; figures: Figures }[];
  headlines: Headline[];
  /** Those that the rows above show. `incidents` finds the rest. */
  findings: Finding[];
  trust: Trust;
}

/** The titles of a route's figures, in the order that they are shown. */
export const ROUTE_FIGURES = {
  calls: 'Calls',
  on_time_percent: 'On time',
  early_percent: 'Early',
  late_percent: 'Late',
  run_percent: 'Trips run',
  never_shown_percent: 'Never shown',
  median: 'Headway',
  mean_wait: 'Mean wait',
  excess_wait: 'Excess wait',
  bunched_percent: 'Bunched',
};

/** Under each of those that is no count, the count of its samples. */
export const sampleOf = (figure: string): string =>
  /^(on_time|early|late)_/.test(figure)
    ? 'timed_calls'
    : /^(run|never_shown)_/.test(figure)
      ? 'due'
      : figure === 'calls'
        ? figure
        : 'headways';

/** A route with fewer samples than this has its figure shown faintly, and is never called the worst. */
export const LEAST_TELLING_SAMPLE = 20;

export interface RouteQuery extends ServiceQuery, Pick<MeasureQuery, 'origin' | 'destination'> {
  /** The percentage of trips that the running time should cover. */
  cover: number;
}

export interface RoutePage extends RouteProfile {
  /** The filter's first route, or else the busiest, and then any that are pooled with it. */
  routeIds: string[];
  directionId: number;
  directions: { id: number; towards: string }[];
  /** The other routes that run along this one. */
  poolable: string[];
  headlines: Headline[];
  travel: TravelEnds;
}

export interface ChangeProperties {
  name: string;
  stop_id?: string;
  /** Left out with too little data. */
  change?: number;
  low?: number;
  high?: number;
  verdict: Verdict;
}

/** A comparison by stop, by segment or by route, whichever its measure belongs to. */
export interface ChangeMap {
  noun: 'stop' | 'segment' | 'route';
  changes: FeatureCollection<Point | LineString, ChangeProperties>;
  routes: FeatureCollection<LineString>;
  bounds: Bounds | null;
}
