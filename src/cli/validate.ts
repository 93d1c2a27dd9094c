import { NO_FILTER, SEVERITIES } from '../pipeline/api';
import { readSpeedLimits } from '../pipeline/ingest/customRulesFile';
import { openInEngine } from './engine';
import { inputsAt } from './inputs';
import { STANDARD_OUTPUT, write } from './output';
import { EXIT, say, sayFileFaults } from './terminal';

export const THRESHOLDS = ['never', ...SEVERITIES.map((severity) => severity.toLowerCase())];

const REPORTS = {
  json: 'validation.json',
  'pretty-json': 'validation.json',
  yaml: 'validation.yaml',
  canonical: 'report.json',
};
export const REPORT_FORMATS = Object.keys(REPORTS);

export interface ValidateOptions {
  input: string;
  maxIssues: number;
  outputFormat: keyof typeof REPORTS;
  customRules?: string;
  failOn: string;
  date?: string;
  country?: string;
  workers?: number;
}

export async function validate(options: ValidateOptions): Promise<number> {
  const {
    input,
    maxIssues,
    outputFormat,
    customRules,
    failOn,
    date = null,
    country = null,
    workers,
  } = options;
  const speedLimits = customRules ? await readSpeedLimits((await inputsAt(customRules))[0]) : {};
  const settings = { maxIssues, speedLimits, validationDate: date, country };
  const { engine, overview } = await openInEngine(await inputsAt(input), settings, workers);
  const name = REPORTS[outputFormat];
  if (!overview.downloads.some((download) => download.name === name)) {
    await sayFileFaults(engine);
    throw new Error(`There is no GTFS schedule in ${input}.`);
  }
  if (overview.schedules.length > 1)
    say(`There are ${overview.schedules.length} schedules. The report is of ${overview.schedules[0].name}.`);
  await write(STANDARD_OUTPUT, await engine.download(name));
  const rules =
    outputFormat === 'canonical'
      ? await engine.rulesOf({
          table: 'notices',
          filter: NO_FILTER,
          where: { source: overview.schedules[0].name },
        })
      : overview.issues;
  const failing = rules.filter(({ severity }) => SEVERITIES.indexOf(severity) < THRESHOLDS.indexOf(failOn));
  if (failing.length > 0) say(`The feed fails on ${failing.map(({ code }) => code).join(', ')}.`);
  return failing.length > 0 ? EXIT.faulty : EXIT.done;
}
