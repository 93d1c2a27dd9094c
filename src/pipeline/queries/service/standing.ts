/** Punctuality, trips run and regularity side by side, for any grouping, and the headlines that they make. */
import { formatFigure } from '../../../analysis/measures/catalogue';
import { type GroupLabel, groupsOf } from '../../../analysis/measures/groups';
import { percent } from '../../../analysis/measures/measure';
import { type Standing, standingsIn } from '../../../analysis/measures/standings';
import { Parts } from '../../../analysis/parts';
import { formatDelay } from '../../../base/dates';
import { plural } from '../../../base/units';
import type { Figures, MeasureQuery } from '../../api/measures';
import type { Headline, ServiceQuery } from '../../api/service';
import type { Measurer } from './measurer';

/** With more of the scheduled trips never shown, the timetable says little of how long riders should have waited. */
export const MOST_UNSHOWN_PERCENT = 20;

export interface Breakdowns {
  total: Figures;
  routes: Map<string, Figures>;
  days: Map<number, Figures>;
  hours: Map<number, Figures>;
}

/** Over everything that passes, and for each group that has an observed call or a trip that was due. */
export function breakdownsOf(
  measurer: Measurer,
  query: ServiceQuery & Pick<MeasureQuery, 'pooled'>,
): Breakdowns {
  const { clock } = measurer;
  const { total, trips, byRoute, byDay, byHour } = standingsIn(
    measurer.select(query),
    query.early,
    query.late,
    clock,
  );
  const due = measurer.take({ ...query, measure: 'trips_run', by: 'route', origin: null, destination: null });
  function withFates(figures: Figures, { sample_size, ...fates }: Figures): Figures {
    const unshown = percent(fates.never_shown, sample_size);
    const doubted = unshown > MOST_UNSHOWN_PERCENT && { excess_wait: NaN };
    return { ...figures, ...fates, ...doubted, due: sample_size, never_shown_percent: unshown };
  }
  function joined<Key>(
    standings: Map<Key, Standing>,
    by: 'route' | 'day' | 'hour',
    keyOf: (group: GroupLabel) => Key,
  ): Map<Key, Figures> {
    const all = new Map(Array.from(standings, ([key, standing]) => [key, standing.figures()]));
    const { groups, parts } = groupsOf(due, by, clock);
    const fates = due.summarize(parts);
    for (const group of groups)
      all.set(keyOf(group), withFates(all.get(keyOf(group)) ?? { calls: 0 }, fates[group.part]));
    return all;
  }
  return {
    total: withFates({ ...total.figures(), trips }, due.summarize(Parts.whole(due.rows.length))[0]),
    routes: joined(byRoute, 'route', ({ line }) => line.routeId),
    days: joined(byDay, 'day', ({ day }) => day),
    hours: joined(byHour, 'hour', ({ hour }) => hour),
  };
}

/** Four, as far as there are samples: what needs no schedule stands in for what does. */
export function headlinesOf(total: Figures, { early, late, filter }: ServiceQuery): Headline[] {
  const said = (figure: string): string => formatFigure(figure, total[figure]);
  const headways = plural(total.headways, 'headway');
  const isUnsure = total.never_shown_percent > MOST_UNSHOWN_PERCENT;
  const lost = Object.entries({ run_in_part: 'cut short', not_run: 'not run', never_shown: 'never shown' })
    .filter(([figure]) => total[figure] > 0)
    .map(([figure, words]) => `${said(figure)} ${words}`);
  const judgedBy = 2 * total.against_schedule >= total.headways ? 'scheduled' : 'typical';
  const all: ((Omit<Headline, 'value'> & { value?: string }) | false)[] = [
    total.timed_calls > 0 && {
      measure: 'punctuality',
      figure: 'on_time_percent',
      title: 'On time',
      note: `${said('early_percent')} early, ${said('late_percent')} late`,
      sample: `${plural(total.timed_calls, 'call')}; from ${formatDelay(-early)} to ${formatDelay(late)}`,
    },
    total.due > 0 && {
      measure: 'trips_run',
      figure: 'run_percent',
      title: 'Trips run',
      value: (isUnsure ? '≥ ' : '') + said('run_percent'),
      note: isUnsure
        ? `The feed never showed ${said('never_shown_percent')}; they may have run`
        : lost.join(', ') || 'None was missed',
      sample: plural(total.due, filter.stops.length > 0 ? 'scheduled call' : 'scheduled trip'),
    },
    total.headways > 0 &&
      !(total.timed_calls > 0 && total.due > 0) && {
        measure: 'headway',
        figure: 'median',
        title: 'Median headway',
        note: 'From one vehicle to the next',
        sample: headways,
      },
    total.headways > 0 && {
      measure: 'wait',
      figure: 'mean_wait',
      title: 'Mean wait',
      note: Number.isNaN(total.excess_wait)
        ? 'For a rider who comes at random'
        : `${said('excess_wait')} against the schedule`,
      sample: headways,
    },
    total.headways > 0 && {
      measure: 'bunching',
      figure: 'bunched_percent',
      title: 'Bunched',
      note: `At most half the ${judgedBy} headway`,
      sample: headways,
    },
  ];
  return all.flatMap((headline) => (headline ? [{ value: said(headline.figure), ...headline }] : []));
}
