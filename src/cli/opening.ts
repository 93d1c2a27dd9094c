/** What `logify`, `merge` and `measure` share: how the inputs are read, and what is said of them. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Overview, REPAIR_KINDS, type RepairKind } from '../pipeline/api';
import { EVERY_HEADER, indexOfColumn, type TableAnswer } from '../pipeline/api/inputTables';
import {
  describeFlattery,
  describeShortfall,
  type PredictionQuery,
  type PredictionReport,
} from '../pipeline/api/predictions';
import type { Engine } from '../pipeline/engine';
import { openInEngine } from './engine';
import { inputsAt } from './inputs';
import { parseColumns } from './options/columns';
import { repeated, timeZone, workers } from './options/values';
import { clearProgress, say, sayFileFaults, sayStreamFaults, showScoring } from './terminal';

export interface ReadingOptions {
  schedule?: string[];
  timeZone?: string;
  columns?: TableAnswer;
  skipRepair?: RepairKind[];
  workers?: number;
}

export interface Opened {
  engine: Engine;
  overview: Overview;
  /** Whether something was lost, so that the exit code must say so. */
  isIncomplete: boolean;
}

function repairKinds(text: string, earlier: RepairKind[] = []): RepairKind[] {
  const kinds = REPAIR_KINDS.filter((kind) => text === kind || text === 'all');
  if (kinds.length > 0) return [...earlier, ...kinds];
  throw new InvalidArgumentError(`It takes all, or one of ${REPAIR_KINDS.join(', ')}.`);
}

export const withReadingOptions = (command: Command): Command =>
  command
    .option('--schedule <FEED>', 'a GTFS zip, folder or URL; may be repeated', repeated)
    .option('--time-zone <ZONE>', 'for local times (default: the data’s, else this machine’s)', timeZone)
    .addOption(
      new Option('--skip-repair <KIND>', 'leave this fault of a feed as it is; may be repeated')
        .choices([...REPAIR_KINDS, 'all'])
        .argParser(repairKinds),
    )
    .option(
      '--columns <FIELD=COLUMN,...>',
      'which column of a table is which, and zone=ZONE or dates=dmy; may be repeated',
      parseColumns,
    )
    .addOption(workers());

export async function open(inputs: string[], options: ReadingOptions, validate: boolean): Promise<Opened> {
  const { schedule = [], timeZone = null, columns, skipRepair = [] } = options;
  const files = (await Promise.all([...inputs, ...schedule].map(inputsAt))).flat();
  const settings = {
    validate,
    timeZone,
    skippedRepairs: skipRepair,
    tableAnswers: { [EVERY_HEADER]: columns },
  };
  const { engine, overview } = await openInEngine(files, settings, options.workers);
  return { engine, overview, isIncomplete: await sayFileFaults(engine) };
}

/** Throws where the inputs hold nothing to work on, and says what was repaired or came to little. */
export async function checkOpened(
  { engine, overview }: Opened,
  inputs: string[],
  { schedule = [], columns }: ReadingOptions,
  isScheduleEnough = false,
): Promise<void> {
  const { tables, streams, logbooks, schedules } = overview;
  const named = Object.values(columns?.columns ?? {}).filter(Boolean);
  const stray = named.find((name) => tables.every((table) => indexOfColumn(table.columns, name) < 0));
  if (stray) throw new Error(`--columns names “${stray}”, which is no column of any table.`);
  if (tables.some(({ isRead }) => !isRead) && streams.length === 0)
    throw new Error('No table could be read.');
  if (streams.length + logbooks.length + (isScheduleEnough ? schedules.length : 0) === 0)
    throw new Error(`There are no snapshots, logbooks or workspaces in ${inputs.join(', ')}.`);
  if (schedule.length > 0 && schedules.length === 0)
    throw new Error(`There is no GTFS schedule in ${schedule.join(', ')}.`);
  for (const { name, withoutSchedule } of streams) if (withoutSchedule) say(`${name}: ${withoutSchedule}`);
  await sayStreamFaults(engine);
}

/** Scores the predictions, and says what the scores lack or rest on. */
export async function scorePredictions(opened: Opened, query: PredictionQuery): Promise<PredictionReport> {
  const report = await opened.engine.predictionQuality(query, showScoring).finally(clearProgress);
  for (const caution of [describeShortfall(report.shortfall), describeFlattery(report)])
    if (caution) say(caution);
  if (!opened.overview.streams.some(({ holds }) => holds.includes('trip updates')))
    say('There are no trip updates, and so no predictions to score.');
  opened.isIncomplete ||= report.shortfall.unscored > 0;
  return report;
}
