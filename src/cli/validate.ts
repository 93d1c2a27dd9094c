import { SEVERITIES } from '../pipeline/api';
import { readSpeedLimits } from '../pipeline/ingest/customRulesFile';
import { openInEngine } from './engine';
import { inputsAt } from './inputs';
import { STANDARD_OUTPUT, write } from './output';
import { EXIT, say, sayFileFaults } from './terminal';

export const THRESHOLDS = ['never', ...SEVERITIES.map((severity) => severity.toLowerCase())];

export interface ValidateOptions {
  input: string;
  maxIssues: number;
  outputFormat: 'json' | 'pretty-json' | 'yaml';
  customRules?: string;
  failOn: string;
  workers?: number;
}

export async function validate(options: ValidateOptions): Promise<number> {
  const { input, maxIssues, outputFormat, customRules, failOn, workers } = options;
  const speedLimits = customRules ? await readSpeedLimits((await inputsAt(customRules))[0]) : {};
  const { engine, overview } = await openInEngine(await inputsAt(input), { maxIssues, speedLimits }, workers);
  const name = outputFormat === 'yaml' ? 'validation.yaml' : 'validation.json';
  if (!overview.downloads.some((download) => download.name === name)) {
    await sayFileFaults(engine);
    throw new Error(`There is no GTFS schedule in ${input}.`);
  }
  if (overview.schedules.length > 1)
    say(`There are ${overview.schedules.length} schedules. The report is of ${overview.schedules[0].name}.`);
  await write(STANDARD_OUTPUT, await engine.download(name));
  const failing = overview.issues.filter(
    ({ severity }) => SEVERITIES.indexOf(severity) < THRESHOLDS.indexOf(failOn),
  );
  if (failing.length > 0) say(`The feed fails on ${failing.map(({ code }) => code).join(', ')}.`);
  return failing.length > 0 ? EXIT.faulty : EXIT.done;
}
