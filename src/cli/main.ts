#!/usr/bin/env node
/** The command's arguments. Their names are public. */
import { type Command, InvalidArgumentError, Option, program } from 'commander';
import { description, version } from '../../package.json';
import { messageOf } from '../base/errors';
import { DAY, HOUR, isTimeZone, MINUTE, parseGtfsDate } from '../base/time';
import { DEFAULT_SETTINGS, REPAIR_KINDS, type RepairKind } from '../pipeline/api';
import { parseColumns } from './columnsOption';
import { DOWNLOADS, logify, type LogifyOptions } from './logify';
import { record, type RecordOptions } from './record';
import { type Feed, feedsOf } from './record/feeds';
import { hideKeys } from './secrets';
import { serve, USUAL_PORT } from './serve';
import { EXIT, say } from './terminal';
import { REPORT_FORMATS, THRESHOLDS, validate, type ValidateOptions } from './validate';

const wholeNumber =
  (least: number, most = Infinity) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It takes a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}.`,
    );
  };

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: MINUTE, h: HOUR, d: DAY };
/** No feed changes faster, and a slip of the finger should not flood a server. */
const SHORTEST_DURATION = 0.1;

function duration(text: string): number {
  const [, number, unit] = /^(\d*\.?\d+)([smhd]?)$/.exec(text) ?? [];
  const seconds = Number(number) * SECONDS_IN[unit];
  if (seconds >= SHORTEST_DURATION) return seconds;
  throw new InvalidArgumentError('It takes a length of time such as 20s, 90m, 12h or 7d.');
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function timeZone(text: string): string {
  if (isTimeZone(text)) return text;
  throw new InvalidArgumentError('It takes an IANA zone such as America/New_York.');
}

function calendarDate(text: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(parseGtfsDate(text.replaceAll('-', '')))) return text;
  throw new InvalidArgumentError('It takes a day such as 2026-03-25.');
}

function countryCode(text: string): string {
  const code = text.toUpperCase();
  if (/^[A-Z]{2}$/.test(code) && new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code))
    return code;
  throw new InvalidArgumentError('It takes a country’s two letters, such as US or FR.');
}

/** In any case of letters, as gtfs_tripify allows. */
function choice(flags: string, meaning: string, choices: string[], usual: string): Option {
  const option = new Option(flags, meaning).choices(choices).default(usual);
  const check = option.parseArg!;
  return option.argParser((text, previous: string) => check(text.toLowerCase(), previous));
}

function repairKinds(text: string, earlier: RepairKind[] = []): RepairKind[] {
  const kinds = REPAIR_KINDS.filter((kind) => text === kind || text === 'all');
  if (kinds.length > 0) return [...earlier, ...kinds];
  throw new InvalidArgumentError(`It takes all, or one of ${REPAIR_KINDS.join(', ')}.`);
}

const workers = (): Option =>
  new Option('--workers <N>', 'threads to read with (default: one a core)').argParser(wholeNumber(1));

const withLogifyOptions = (command: Command): Command =>
  command
    .addOption(choice('--to <format>', 'what to write', Object.keys(DOWNLOADS), 'gtfs'))
    .option('--clean', 'leave partial trips and abandoned stops out of csv and gtfs', true)
    .option('--no-clean', 'keep them')
    .option('--include-error-log', 'also check the feeds, and write NAME.issues.csv beside OUT')
    .option('--include-timestamp-log', 'accepted and ignored, as merging needs none')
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

let exitCode: number = EXIT.done;

program
  .name('tripbook')
  .description(description)
  .version(version)
  .configureOutput({ outputError: (text, write) => write(hideKeys(text)) })
  .showHelpAfterError('Add --help for the arguments.')
  .exitOverride((error) => process.exit(error.exitCode === 0 ? EXIT.done : EXIT.usage));

program
  .command('serve', { isDefault: true })
  .description('serve the app on this machine and open it (the default)')
  .option('--port <N>', `the port (default: ${USUAL_PORT}, or any that is free)`, wholeNumber(0, 65_535))
  .option('--no-open', 'do not start a browser')
  .allowExcessArguments()
  .action(async (options, { args }: Command) => {
    if (args.length > 0) program.error(`error: unknown command '${args[0]}'`);
    await serve(options);
  });

withLogifyOptions(program.command('logify'))
  .description('work out the stop events of an archive')
  .argument('<IN>', 'an archive, a folder or a URL')
  .argument('<OUT>', 'the file to write, or - for standard output')
  .action(async (input: string, out: string, options: LogifyOptions) => {
    exitCode = await logify([input], out, options);
  });

withLogifyOptions(program.command('merge'))
  .description('join workspaces, CSV logbooks or archives')
  .usage('[options] <IN...> <OUT>')
  .argument('<IN...>', 'the inputs, then the file to write')
  .action(async (paths: string[], options: LogifyOptions, command: Command) => {
    if (paths.length < 2) command.error("error: missing required argument 'OUT'");
    exitCode = await logify(paths.slice(0, -1), paths[paths.length - 1], options);
  });

program
  .command('validate')
  .description('check a GTFS schedule, and print the report')
  .requiredOption('-i, --input <FEED>', 'a zip, a folder or a URL')
  .option(
    '-m, --max-issues <N>',
    'the most issues to list for each rule',
    wholeNumber(0),
    DEFAULT_SETTINGS.maxIssues,
  )
  .addOption(choice('-f, --output-format <format>', 'of the report', REPORT_FORMATS, 'json'))
  .option('-c, --custom-rules <RULES>', 'a YAML file of speed limits')
  .option('--date <YYYY-MM-DD>', 'the day as of which the feed is judged (default: today)', calendarDate)
  .option('--country <CODE>', 'whose phone numbers the feed has, such as US', countryCode)
  .addOption(
    choice('--fail-on <severity>', 'exit with 3 on an issue at least this severe', THRESHOLDS, 'fatal'),
  )
  .addOption(workers())
  .action(async (options: ValidateOptions) => {
    exitCode = await validate(options);
  });

program
  .command('record')
  .description('poll live feeds into a folder of hourly archives')
  .argument('[URL...]', 'GTFS-Realtime feeds; NAME=URL names a feed’s folder')
  .requiredOption('--out <FOLDER>', 'where to keep them; a later run adds to it')
  .option('--every <SECONDS>', 'how often to ask', duration, 30)
  .option('--for <TIME>', 'when to stop, such as 20s, 90m, 12h or 7d (default: at Ctrl+C)', duration)
  .option('--header <HEADER>', '"Name: value" to send, or @FILE of such lines; may be repeated', repeated)
  .option('--schedule <URL>', 'a GTFS zip to keep whenever it changes; may be repeated', repeated)
  .addOption(
    new Option('--schedule-every <TIME>', 'how often to ask for it').argParser(duration).default(HOUR, '1h'),
  )
  .action(async (urls: string[], options: RecordOptions, command: Command) => {
    let feeds: Feed[];
    try {
      feeds = feedsOf(urls, options.schedule ?? [], options.header ?? []);
    } catch (error) {
      command.error(`error: ${messageOf(error)}`);
    }
    exitCode = await record(feeds, options);
  });

await program.parseAsync().catch((error: unknown) => {
  say(messageOf(error));
  exitCode = EXIT.failed;
});
// The pool's threads would keep the process alive. Pipes take their last bytes first.
process.stdout.on('error', () => undefined);
process.stdout.write('', () => process.stderr.write('', () => process.exit(exitCode)));
