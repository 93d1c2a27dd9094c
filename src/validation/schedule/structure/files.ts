/** Which files and columns a feed has. */
import type { Schedule } from '../../../schedule/schedule';
import { SCHEMA } from '../../../schedule/schema';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { aboutFile, quote, standardTables } from './subject';

const MISSING_MANDATORY_FILE: Rule = {
  code: 'MissingMandatoryFile',
  severity: 'Fatal',
  explanation: 'A file that every feed must have is missing.',
  fix: 'Add the file. Only a feed with zones in locations.geojson may leave out stops.txt.',
  alsoKnownAs: ['missing_required_file'],
};
const MISSING_RECOMMENDED_FILE: Rule = {
  code: 'MissingRecommendedFile',
  severity: 'Warning',
  explanation:
    'Without feed_info.txt, users cannot tell who publishes the feed, its version, or how long it holds.',
  fix: 'Add feed_info.txt.',
  alsoKnownAs: ['missing_recommended_file'],
};
const EXTRA_FILE: Rule = {
  code: 'ExtraFile',
  severity: 'Information',
  explanation: 'The file is not in the GTFS reference, so most apps ignore it.',
  fix: 'Check the spelling of its name. Remove it unless it is an extension that someone reads.',
  alsoKnownAs: ['unknown_file'],
};
const MISNAMED_FILE: Rule = {
  code: 'MisnamedFile',
  severity: 'Error',
  explanation:
    'File names must be exactly those of the reference, in lower case. Other apps will not find this file.',
  fix: 'Rename the file.',
};
const SUB_FOLDER: Rule = {
  code: 'SubFolder',
  severity: 'Error',
  explanation: 'The files lie in a subfolder, where many apps do not look.',
  fix: 'Zip the files themselves, not the folder that holds them.',
  alsoKnownAs: ['invalid_input_files_in_subfolder'],
};
const EMPTY_FILE: Rule = {
  code: 'EmptyTable',
  severity: 'Error',
  explanation: 'A file has no header, or a mandatory file has no rows.',
  fix: 'Export the file again, or remove it if it is optional.',
  alsoKnownAs: ['empty_file'],
};
const UNKNOWN_COLUMN: Rule = {
  code: 'UnknownColumn',
  severity: 'Information',
  explanation: 'The column is not in the GTFS reference, so most apps ignore it.',
  fix: 'Check the spelling of its name. Remove it unless it is an extension that someone reads.',
  alsoKnownAs: ['unknown_column', 'empty_column_name'],
};

export function isMandatory(schedule: Schedule, file: string): boolean {
  return file === 'stops.txt' ? schedule.data.locations === null : SCHEMA.get(file)?.presence === 'required';
}

function checkPresence(schedule: Schedule, report: ReportIssue): void {
  const { files, data } = schedule;
  for (const file of SCHEMA.keys()) {
    if (!files.has(file) && isMandatory(schedule, file))
      report(MISSING_MANDATORY_FILE, () => aboutFile(file, `The feed has no ${file}.`));
  }
  // With translations it is required, which is another rule.
  if (!files.has('feed_info.txt') && !files.has('translations.txt'))
    report(MISSING_RECOMMENDED_FILE, () => aboutFile('feed_info.txt', 'The feed has no feed_info.txt.'));
  for (const file of [...files.keys(), ...data.otherFiles]) {
    if (!SCHEMA.has(file))
      report(EXTRA_FILE, () => aboutFile(file, `${file} is not a file of the GTFS reference.`));
  }
  for (const { name, path } of data.tables) {
    if (SCHEMA.has(name) && !path.endsWith(name))
      report(MISNAMED_FILE, () => aboutFile(name, `${quote(path)} is read as ${name}.`));
  }
  if (data.subfolder !== '') {
    const details = `The files are in the subfolder ${quote(data.subfolder)}.`;
    report(SUB_FOLDER, () => aboutFile(data.subfolder, details));
  }
}

function checkOutlines(schedule: Schedule, report: ReportIssue): void {
  for (const table of standardTables(schedule)) {
    const { name: file, columns } = table;
    const damage = table.quirks.find((quirk) => quirk.kind === 'unreadable');
    // Damage to a file that is needed, or that has begun well, is an UnloadableModel.
    if (!isMandatory(schedule, file)) {
      if (columns.length === 0)
        report(EMPTY_FILE, () => aboutFile(file, damage?.details ?? 'The file is empty.'));
    } else if (table.rowCount === 0 && !damage)
      report(EMPTY_FILE, () => aboutFile(file, 'The file has no rows.'));
    columns.forEach(({ name, spec }, at) => {
      if (spec) return;
      const details =
        name === ''
          ? `Column ${at + 1} has no name.`
          : `${quote(name)} is not a column of ${file} in the reference.`;
      report(UNKNOWN_COLUMN, () => aboutFile(file, details, 1));
    });
  }
}

export const FILE_CHECKS: readonly ScheduleCheck[] = [
  {
    rules: [MISSING_MANDATORY_FILE, MISSING_RECOMMENDED_FILE, EXTRA_FILE, MISNAMED_FILE, SUB_FOLDER],
    run: checkPresence,
  },
  { rules: [EMPTY_FILE, UNKNOWN_COLUMN], suitsLoneStops: true, run: checkOutlines },
];
