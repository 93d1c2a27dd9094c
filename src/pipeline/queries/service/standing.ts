/** Punctuality, trips run and regularity side by side, for any grouping, and the headlines that they make. */
import { formatFigure } from '../../../analysis/measures/catalogue';
import { selectedTrips, type Selection } from '../../../analysis/measures/eventMeasures';
import { type GroupLabel, groupsOf } from '../../../analysis/measures/groups';
import { indices, type Measured, percent } from '../../../analysis/measures/measure';
import { kept } from '../../../analysis/observations';
import { isObserved } from '../../../analysis/served';
import { medianAt } from '../../../analysis/statistics';
import { getOrAdd } from '../../../base/collections';
import { formatDelay } from '../../../base/dates';
import { plural } from '../../../base/units';
import type { Figures, MeasureQuery } from '../../api/measures';
import type { Headline, ServiceQuery } from '../../api/service';
import type { Measurer } from './measurer';

export type Breakdown = 'route' | 'day' | 'hour';
export type Standing = Pick<GroupLabel, 'line' | 'day' | 'hour'> & { figures: Figures };

/** With more of the scheduled trips never shown, the timetable says little of how long riders should have waited. */
export const MOST_UNSHOWN_PERCENT = 20;

/** Some samples, and the figures that they give. */
interface Part extends Pick<Measured, 'calls' | 'rows'> {
  figuresOf(members: Int32Array): Figures;
}

function* partsOf(
  measurer: Measurer,
  selection: Selection,
  query: ServiceQuery & Pick<MeasureQuery, 'pooled'>,
): Generator<Part> {
  const { calls } = selection;
  const { logbook } = measurer.observer;
  const observed = kept(selection.rows, (row) => isObserved(logbook, row));
  yield { calls, rows: observed, figuresOf: (members) => ({ calls: members.length }) };

  const punctuality = selection.punctuality(query.early, query.late);
  yield {
    ...punctuality,
    figuresOf(members) {
      const { sample_size, ...shares } = punctuality.shares(members);
      return { timed_calls: sample_size, ...shares };
    },
  };

  const trips = measurer.take({
    ...query,
    measure: 'trips_run',
    by: 'route',
    origin: null,
    destination: null,
  });
  yield {
    ...trips,
    figuresOf(members) {
      const { sample_size, ...fates } = trips.summarize(members);
      return { due: sample_size, never_shown_percent: percent(fates.never_shown, sample_size), ...fates };
    },
  };

  const [wait, bunching, { headway }] = [selection.wait(), selection.bunching(), selection.spacing()];
  yield {
    ...wait,
    figuresOf(members) {
      const { sample_size, ...figures } = {
        ...bunching.summarize(members),
        ...wait.summarize(members),
      } as Figures;
      return { headways: sample_size, median: Math.round(medianAt(headway, members)), ...figures };
    },
  };
}

/** Over everything that passes, and for each group of each breakdown, in the order of `groupsOf`. */
export function standingsOf(
  measurer: Measurer,
  query: ServiceQuery & Pick<MeasureQuery, 'pooled'>,
  breakdowns: readonly Breakdown[],
): { total: Figures; groups: Standing[][] } {
  const selection = measurer.select(query);
  const { trips, events } = measurer.observer.logbook;
  const total: Figures = {
    trips: selectedTrips(events.trip, selection.rows).filter((trip) => trips[trip].servedCount > 0).length,
  };
  const found = breakdowns.map(() => new Map<string | number, Standing>());
  for (const part of partsOf(measurer, selection, query)) {
    Object.assign(total, part.figuresOf(indices(part.rows.length)));
    breakdowns.forEach((by, at) => {
      for (const { line, day, hour, members } of groupsOf(part, by, measurer.clock)) {
        const key = { route: line.routeId, day, hour }[by];
        const { figures } = getOrAdd(found[at], key, () => ({ line, day, hour, figures: {} }));
        Object.assign(figures, part.figuresOf(members));
      }
    });
  }
  const groups = found.map((standings) => [...standings.values()]);
  for (const figures of [total, ...groups.flat().map((standing) => standing.figures)])
    if (figures.never_shown_percent > MOST_UNSHOWN_PERCENT) figures.excess_wait = NaN;
  return { total, groups };
}

/** Four, as far as there are samples: what needs no schedule stands in for what does. */
export function headlinesOf(total: Figures, { early, late, filter }: ServiceQuery): Headline[] {
  const said = (figure: string): string => formatFigure(figure, total[figure]);
  const headways = plural(total.headways, 'headway');
  const isUnsure = total.never_shown_percent > MOST_UNSHOWN_PERCENT;
  const lost = Object.entries({ run_in_part: 'cut short', not_run: 'not run', never_shown: 'never shown' })
    .filter(([figure]) => total[figure] > 0)
    .map(([figure, words]) => `${said(figure)} ${words}`);
  const judgedBy = total.against_schedule >= total.against_typical ? 'scheduled' : 'typical';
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
