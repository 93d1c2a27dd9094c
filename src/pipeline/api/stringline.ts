/** What the stringline asks of the engine. */
import type { Diagram, Point, Row, Trace } from '../../analysis/stringline/diagram';
import type { Filter, TimeSpan } from './filter';

export type { Point, Row, Trace };

/** One route in one direction. */
export interface Line {
  routeId: string;
  /** As the filter takes it. */
  directionId: number;
  /** Where most of its trips end. */
  towards: string;
}

export interface StringlineQuery extends Pick<Filter, 'routes' | 'direction' | 'from' | 'to'> {
  /** A `unique_trip_id` whose line and time are shown where the filter leaves them open. */
  near: string | null;
}

export interface Stringline extends Diagram {
  /** Those with an observed call, the busiest first. */
  lines: Line[];
  /** `null` if none passes the filter. */
  line: Line | null;
  /** The time that is drawn, and the time in which the line has observed calls. */
  window: TimeSpan;
  extent: TimeSpan;
  outages: TimeSpan[];
}
