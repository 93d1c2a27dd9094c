/** How the service ran: what the Overview and the report lead with. */
import { badnessOf, formatFigure } from '../../../analysis/measures/catalogue';
import { inOrderOfDay, shortNameOf } from '../../../analysis/measures/groups';
import { naturalKey, sortedByText } from '../../../base/collections';
import { formatHour, formatShortDay } from '../../../base/dates';
import { plural } from '../../../base/units';
import type { Figures } from '../../api/measures';
import {
  type Finding,
  LEAST_TELLING_SAMPLE,
  sampleOf,
  type ServiceQuery,
  type ServiceSummary,
} from '../../api/service';
import type { QueryContext } from '../context';
import { measurerOf } from './measurer';
import { breakdownsOf, headlinesOf } from './standing';
import { trustIn } from './trust';

/** A group with under this share of the average group's samples, such as an hour of the night, is no fair rival. */
const LEAST_SHARE_OF_AVERAGE = 0.1;
/** Percentage points by which the worst must differ from the whole, to be worth a sentence. */
const LEAST_LEAD = 1;

export function service(
  { presentation }: Pick<QueryContext, 'presentation'>,
  query: ServiceQuery,
): ServiceSummary {
  const measurer = measurerOf(presentation);
  const { total, ...groups } = breakdownsOf(measurer, query);
  const flaws = new Map(measurer.coverage.map(({ day, flaw }) => [day, flaw]));
  const nameOf = (routeId: string): string => shortNameOf(presentation.lines.ofRoute(routeId)[0]);
  const ascending = (all: Map<number, Figures>): [number, Figures][] => [...all].sort((a, b) => a[0] - b[0]);
  const routes = sortedByText(groups.routes, ([id]) => naturalKey(nameOf(id))).map(([routeId, figures]) => ({
    routeId,
    figures,
  }));
  const hours = inOrderOfDay(ascending(groups.hours).map(([hour, figures]) => ({ hour, figures })));
  const days = ascending(groups.days).map(([day, figures]) => ({ day, flaw: flaws.get(day) ?? '', figures }));
  return {
    total,
    routes,
    days,
    hours,
    headlines: headlinesOf(total, query),
    findings: worstOf({ total, routes, days, hours }, nameOf),
    trust: trustIn(measurer, { total, days }),
  };
}

/** By punctuality, or without a schedule by bunching. */
function worstOf(
  { total, routes, days, hours }: Pick<ServiceSummary, 'total' | 'routes' | 'days' | 'hours'>,
  nameOf: (routeId: string) => string,
): Finding[] {
  const [measure, figure, noun, verb] =
    total.timed_calls > 0
      ? (['punctuality', 'on_time_percent', 'call', 'on time'] as const)
      : (['bunching', 'bunched_percent', 'headway', 'bunched'] as const);
  const [sample, sign] = [sampleOf(figure), badnessOf(figure)];
  function worst<Group extends { figures: Figures }>(
    standings: Group[],
    describe: (found: Group, tally: string) => Finding,
  ): Finding[] {
    const least = Math.max(LEAST_TELLING_SAMPLE, (LEAST_SHARE_OF_AVERAGE * total[sample]) / standings.length);
    const rivals = standings
      .filter(({ figures }) => figures[sample] >= least)
      .sort((a, b) => sign * (b.figures[figure] - a.figures[figure]));
    const [found] = rivals;
    if (rivals.length < 2 || sign * (found.figures[figure] - total[figure]) < LEAST_LEAD) return [];
    const [own, overall] = [found.figures, total].map((figures) => formatFigure(figure, figures[figure]));
    const isPassedOver = standings.some(
      ({ figures }) => sign * (figures[figure] - found.figures[figure]) > 0,
    );
    const tally = `${own} of ${plural(found.figures[sample], noun)} were ${verb}, against ${overall} overall.`;
    const aside = ` Those with under ${plural(Math.ceil(least), noun)} are not ranked.`;
    return [describe(found, isPassedOver ? tally + aside : tally)];
  }
  return [
    ...worst(hours, ({ hour }, tally) => ({
      title: 'Worst hour',
      text: `From ${formatHour(hour)} to ${formatHour(hour + 1)}, ${tally}`,
      view: 'measures',
      filter: {},
      measure,
      by: 'hour',
    })),
    ...worst(routes, ({ routeId }, tally) => ({
      title: 'Worst route',
      text: `On route ${nameOf(routeId)}, ${tally}`,
      view: 'route',
      filter: { routes: [routeId] },
    })),
    ...worst(
      days.filter(({ flaw }) => !flaw),
      ({ day }, tally) => ({
        title: 'Worst day',
        text: `On ${formatShortDay(day)}, ${tally}`,
        view: 'measures',
        filter: {},
        measure,
        by: 'day',
      }),
    ),
  ];
}
