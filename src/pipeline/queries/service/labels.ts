/** The columns of a measure's table that say which group a row is. */
import type { GroupLabel } from '../../../analysis/measures/groups';
import { weekdayOf, WEEKDAYS } from '../../../base/periods';
import { gtfsDate } from '../../../base/time';
import { fullRouteName } from '../../../schedule/labels';
import type { Field } from '../../../tables/table';
import type { Grouping } from '../../api/measures';
import type { Presentation } from '../presentation';

/** Those before the figures, and those that were added later and so come after them. */
export function labelFields(
  by: Grouping,
  { lines }: Presentation,
): [Field<GroupLabel>[], Field<GroupLabel>[]] {
  const weekday: Field<GroupLabel> = ['weekday', 'text', ({ day }) => WEEKDAYS[weekdayOf(day)]];
  if (by === 'hour') return [[['hour', 'number', ({ hour }) => hour]], []];
  if (by === 'weekday') return [[weekday], []];
  if (by === 'day') return [[['service_date', 'text', ({ day }) => gtfsDate(day)], weekday], []];
  const fields: Field<GroupLabel>[] = [
    ['route_id', 'text', ({ line }) => line.routeId],
    [
      'route_name',
      'text',
      ({ line }) => {
        const route = line.schedule?.routesById.get(line.routeId);
        return route && fullRouteName(route);
      },
    ],
    ['direction_id', 'number', ({ line }) => (line.isInferred ? null : line.directionId)],
    ['stop_id', 'text', ({ stopId }) => stopId],
    ['stop_name', 'text', ({ line, stopId }) => lines.nameOfStop(line, stopId)],
    ['next_stop_id', 'text', ({ nextStopId }) => nextStopId],
    ['next_stop_name', 'text', ({ line, nextStopId }) => lines.nameOfStop(line, nextStopId)],
  ];
  return [
    fields.slice(0, { route: 2, direction: 3, stop: 5, segment: 7 }[by]),
    by === 'route' ? [] : [['towards', 'text', ({ line }) => line.towards]],
  ];
}
