/** A small simulated network, recorded for the same hours of several days, with its true times. */
import { DAY, HOUR, isoDate, parseGtfsDate } from '../base/time';
import { NO_FILTER } from '../pipeline/api';
import { type MeasureQuery, USUAL_LIMITS } from '../pipeline/api/measures';
import { simulate, type SimulationOptions } from '../simulator/simulate';
import { zipSchedule } from '../simulator/zip';
import { filesOf, openFiles } from './engine';

/** Its two routes share a trunk. The first day is a Monday. */
const SMALL = {
  date: '20250317',
  startTime: 7 * HOUR,
  duration: HOUR,
  routes: 2,
  stopsPerArm: 4,
  headway: 300,
  lookahead: 60,
};

export const dayNumber = (day: number) => parseGtfsDate(SMALL.date) + day;

/** The days from one to another, counted from the first, as a period. */
export const period = (first: number, last = first) => ({
  days: [`${isoDate(dayNumber(first))}..${isoDate(dayNumber(last))}`],
  weekdays: [],
  hours: null,
});

/** One day for each of `days`, whose `pace` is how many times as long as usual its vehicles take between stops. */
export async function openDays(shared: SimulationOptions, days: (SimulationOptions & { pace?: number })[]) {
  const simulations = days.map(({ pace = 1, ...own }, day) => {
    const options = { ...SMALL, ...shared, ...own };
    return simulate({ paces: { A: pace, B: pace }, ...options, startTime: day * DAY + options.startTime });
  });
  const snapshots = simulations.flatMap((simulation) => filesOf(simulation.snapshots()));
  const files = [...snapshots, { path: 'schedule.zip', blob: zipSchedule(simulations[0]) }];
  return { simulations, files, ...(await openFiles(files)) };
}

export const measureQuery = ({
  filter,
  ...rest
}: Partial<Omit<MeasureQuery, 'filter'>> & { filter?: Partial<MeasureQuery['filter']> }): MeasureQuery => ({
  measure: 'headway',
  by: 'route',
  ...USUAL_LIMITS,
  origin: null,
  destination: null,
  filter: { ...NO_FILTER, ...filter },
  ...rest,
});
