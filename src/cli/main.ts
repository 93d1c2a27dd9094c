#!/usr/bin/env node
/** The command's arguments. Their names are public. */
import { Argument, type Command, Option, program } from 'commander';
import { description, version } from '../../package.json';
import { messageOf } from '../base/errors';
import { HOUR } from '../base/time';
import { DEFAULT_SETTINGS } from '../pipeline/api';
import { ALIASES, checkOut, DOWNLOAD_NAMES, logify, type LogifyOptions, parseWanted } from './logify';
import { measure, MEASURE_NAMES, type MeasureOptions, questionOf, withMeasureOptions } from './measure';
import { withReadingOptions } from './opening';
import { withFilterOptions } from './options/filter';
import {
  calendarDate,
  choice,
  countryCode,
  duration,
  onTime,
  repeated,
  wholeNumber,
  workers,
} from './options/values';
import { record, type RecordOptions } from './record';
import { feedsOf } from './record/feeds';
import { hideKeys } from './secrets';
import { serve, USUAL_PORT } from './serve';
import { EXIT, say } from './terminal';
import { REPORT_FORMATS, THRESHOLDS, validate, type ValidateOptions } from './validate';

const withLogifyOptions = (command: Command): Command =>
  withFilterOptions(
    withReadingOptions(
      command
        .addOption(
          new Option(
            '--to <format>',
            `what to write: ${Object.keys(ALIASES).join(', ')}, or downloads by name`,
          )
            .argParser(parseWanted)
            .default(['gtfs'], 'gtfs'),
        )
        .option('--clean', 'leave partial trips and abandoned stops out of csv and gtfs (the default there)')
        .option('--no-clean', 'keep them')
        .addOption(new Option('--split <BY>', 'write a file for each').choices(['route', 'day']))
        .addOption(onTime('early', 'report.html'))
        .addOption(onTime('late', 'report.html'))
        .option('--score-predictions', 'score the predictions first, so that a workspace keeps the scores')
        .option('--include-error-log', 'also check the feeds, and write NAME.issues.csv beside OUT')
        .option('--include-timestamp-log', 'accepted and ignored, as merging needs none'),
    ),
  ).addHelpText('after', `\nDownloads, with commas between, or all:\n  ${DOWNLOAD_NAMES.join('\n  ')}`);

/** Ends with the exit code for wrong arguments if they do not go together. */
function orUsage<Value>(command: Command, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    command.error(`error: ${messageOf(error)}`);
  }
}

function inputsAndOut(paths: string[], command: Command): [inputs: string[], out: string] {
  if (paths.length < 2) command.error("error: missing required argument 'OUT'");
  return [paths.slice(0, -1), paths[paths.length - 1]];
}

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
  .argument('<OUT>', 'the file to write, - for standard output, or a folder with / at its end')
  .action(async (input: string, out: string, options: LogifyOptions, command: Command) => {
    orUsage(command, () => checkOut(out, options));
    exitCode = await logify([input], out, options);
  });

withLogifyOptions(program.command('merge'))
  .description('join workspaces, CSV logbooks or archives')
  .usage('[options] <IN...> <OUT>')
  .argument('<IN...>', 'the inputs, then the file to write')
  .action(async (paths: string[], options: LogifyOptions, command: Command) => {
    const [inputs, out] = inputsAndOut(paths, command);
    orUsage(command, () => checkOut(out, options));
    exitCode = await logify(inputs, out, options);
  });

withFilterOptions(withReadingOptions(withMeasureOptions(program.command('measure'))))
  .description('write a measure of the service, or the score of its predictions, as CSV')
  .usage('[options] <MEASURE> <IN...> <OUT>')
  .addArgument(new Argument('<MEASURE>', 'what to measure').choices(MEASURE_NAMES))
  .argument('<IN...>', 'the inputs, then the file to write or -')
  .action(
    async (
      name: (typeof MEASURE_NAMES)[number],
      paths: string[],
      options: MeasureOptions,
      command: Command,
    ) => {
      const question = orUsage(command, () => questionOf(name, options));
      exitCode = await measure(question, ...inputsAndOut(paths, command), options);
    },
  );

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
    const feeds = orUsage(command, () => feedsOf(urls, options.schedule ?? [], options.header ?? []));
    exitCode = await record(feeds, options);
  });

await program.parseAsync().catch((error: unknown) => {
  say(messageOf(error));
  exitCode = EXIT.failed;
});
// The pool's threads would keep the process alive. Pipes take their last bytes first.
process.stdout.on('error', () => undefined);
process.stdout.write('', () => process.stderr.write('', () => process.exit(exitCode)));
