/** `measure`: the table of the Measures, Compare or Predictions view. */
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { isoDate } from '../base/time';
import { ANY_PERIOD, parsePeriod, type Period } from '../base/periods';
import { formatCount } from '../base/units';
import { type Filter, NO_FILTER } from '../pipeline/api';
import { CATALOGUE } from '../pipeline/api/catalogue';
import { type MeasureQuery, type MeasureReport, MEASURES, USUAL_LIMITS } from '../pipeline/api/measures';
import { PREDICTION_GROUPINGS, type PredictionQuery } from '../pipeline/api/predictions';
import { checkOpened, open, type Opened, type ReadingOptions, scorePredictions } from './opening';
import { filterOf } from './options/filter';
import { onTime } from './options/values';
import { checkWritable, write } from './output';
import { EXIT, say } from './terminal';

const PREDICTIONS = 'predictions';
export const MEASURE_NAMES = [...MEASURES, PREDICTIONS] as const;
/** The grouping that gives one row. */
const ALL = 'all';

export interface MeasureOptions extends ReadingOptions {
  by?: string;
  early?: number;
  late?: number;
  origin?: string;
  destination?: string;
  pooled?: boolean;
  compare?: Period;
  against?: Period;
  figure?: string;
  seenOnly?: boolean;
}

/** A query but for its filter, which is read once the data is open. */
type Question = Omit<PredictionQuery, 'filter'> | (Omit<MeasureQuery, 'filter'> & { isTotal: boolean });

function period(text: string): Period {
  const found = parsePeriod(text);
  if (found) return found;
  throw new InvalidArgumentError(
    'It takes days, days of the week and hours, such as 2026-03-01..2026-03-07,mon,07:00-09:00, or all.',
  );
}

export const withMeasureOptions = (command: Command): Command =>
  command
    .option('--by <GROUPING>', 'what a row is, such as route, stop, hour, day or all (default: the page’s)')
    .addOption(onTime('early', 'punctuality'))
    .addOption(onTime('late', 'punctuality'))
    .option('--origin <STOP>', 'for travel: the stop_id to leave from')
    .option('--destination <STOP>', 'for travel: the stop_id to reach')
    .option('--pooled', 'take the routes of the filter as one')
    .addOption(new Option('--compare <PERIOD>', 'give the change to this period').argParser(period))
    .addOption(new Option('--against <PERIOD>', 'from this one (default: all the rest)').argParser(period))
    .option('--figure <NAME>', 'the figure to compare (default: the measure’s first)')
    .option('--seen-only', 'for predictions: count only arrivals that were reported or tracked');

function oneOf<Choice extends string>(
  flag: string,
  given: string,
  choices: readonly Choice[],
  name: string,
): Choice {
  const found = choices.find((choice) => choice === given);
  if (found) return found;
  throw new Error(`${flag} takes ${choices.join(', ')} for ${name}, not '${given}'`);
}

/** Throws where the options do not go together. */
export function questionOf(name: (typeof MEASURE_NAMES)[number], options: MeasureOptions): Question {
  const { by, early, late, origin, destination, pooled, compare, against, figure, seenOnly } = options;
  const misfits = {
    '--early and --late are for punctuality': (early ?? late) !== undefined && name !== 'punctuality',
    '--origin and --destination are for travel': (origin ?? destination) !== undefined && name !== 'travel',
    '--seen-only is for predictions': seenOnly && name !== PREDICTIONS,
    '--compare and --pooled are not for predictions': (compare ?? pooled) && name === PREDICTIONS,
    '--against and --figure need --compare': (against ?? figure) && !compare,
  };
  for (const [message, holds] of Object.entries(misfits)) if (holds) throw new Error(message);
  const groupingOf = <Choice extends string>(choices: readonly Choice[]): Choice | null => {
    const chosen = oneOf('--by', by ?? choices[0], [...choices, ALL], name);
    return chosen === ALL ? null : (chosen as Choice);
  };
  if (name === PREDICTIONS) return { by: groupingOf(PREDICTION_GROUPINGS), seenOnly };
  const { groupings, figures } = CATALOGUE[name];
  // A period is made of days, so no day is in both.
  const grouping = groupingOf(groupings.filter((one) => !compare || (one !== 'day' && one !== 'weekday')));
  return {
    measure: name,
    by: grouping ?? 'route',
    isTotal: grouping === null,
    early: early ?? USUAL_LIMITS.early,
    late: late ?? USUAL_LIMITS.late,
    origin: origin ?? null,
    destination: destination ?? null,
    pooled,
    compare: compare && [against ?? ANY_PERIOD, compare],
    figure: figure && oneOf('--figure', figure, figures, name),
  };
}

/** No cell is a user's text, so none needs quoting. */
function totalCsv({ total, comparison }: MeasureReport): Blob {
  let row: Record<string, number | string> = total;
  if (comparison) {
    const { figure, values, change, low, high, verdict, sizes } = comparison;
    const [a, b] = values;
    row = { figure, a, b, change, low, high, verdict, a_sample_size: sizes[0], b_sample_size: sizes[1] };
  }
  const cells = Object.values(row).map((cell) => (Number.isNaN(cell) ? '' : cell));
  return new Blob([`${Object.keys(row).join()}\r\n${cells.join()}\r\n`]);
}

async function measured({ engine, overview }: Opened, query: MeasureQuery, isTotal: boolean): Promise<Blob> {
  const { title, needsSchedule, noun } = CATALOGUE[query.measure];
  if (needsSchedule === true && overview.matchedTrips === 0)
    throw new Error(`${title} needs a schedule that the trips match: add one with --schedule.`);
  const report = await engine.measure(query);
  const { total, leftOut, travel, comparison } = report;
  if (travel?.origin && !(query.origin && query.destination))
    say(`The travel time is from ${travel.origin} to ${travel.destination}.`);
  if (total.sample_size === 0) say(`There is no ${noun} to measure.`);
  if (leftOut.length > 0)
    say(`Left out: ${leftOut.map(({ reason, count }) => `${reason} (${formatCount(count)})`).join('; ')}.`);
  if (comparison?.leftOutDays.length)
    say(`Left out for poor coverage: ${comparison.leftOutDays.map(isoDate).join(', ')}.`);
  return isTotal ? totalCsv(report) : engine.downloadRows({ table: query, filter: NO_FILTER });
}

async function answer(opened: Opened, question: Question, filter: Filter): Promise<Blob> {
  if ('measure' in question) return measured(opened, { ...question, filter }, question.isTotal);
  await scorePredictions(opened, { ...question, filter });
  return opened.engine.predictionRows({ ...question, filter });
}

export async function measure(
  question: Question,
  inputs: string[],
  out: string,
  options: MeasureOptions,
): Promise<number> {
  // With OUT forgotten, the last input would stand in its place.
  if (existsSync(out) && /^\.(zip|gz|parquet|tripbook)$/.test(extname(out)))
    throw new Error(`${out} looks like an input, and is not replaced. The last argument is OUT.`);
  checkWritable(out);
  const opened = await open(inputs, options, false);
  await checkOpened(opened, inputs, options);
  await write(out, await answer(opened, question, filterOf(options, opened.overview)));
  return opened.isIncomplete ? EXIT.faulty : EXIT.done;
}
