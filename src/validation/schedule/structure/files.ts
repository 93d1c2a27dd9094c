/** Which files and columns a feed has. */
import { fileNameOf } from '../../../schedule/feedFiles';
import type { Schedule } from '../../../schedule/schedule';
import { SCHEMA } from '../../../schedule/schema';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { aboutFile, quote, type StandardTable, standardTables } from './subject';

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
const IN_WORKBOOK: Rule = {
  code: 'ScheduleInWorkbook',
  severity: 'Error',
  explanation:
    'The tables are sheets of a workbook. Tripbook reads them, but a GTFS feed is a zip of text files, and other apps will find none.',
  fix: 'Save each sheet as CSV UTF-8 under its name with .txt, and zip those files. Format IDs as text and times as [hh]:mm:ss first.',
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
  alsoKnownAs: ['unknown_column'],
};
const UNNAMED_COLUMN: Rule = {
  code: 'UnnamedColumn',
  severity: 'Error',
  explanation: 'A column has no name, as when every line ends in a comma. Strict apps refuse the file.',
  fix: 'Name the column, or remove it.',
  alsoKnownAs: ['empty_column_name'],
};
const OUTDATED_FORMAT: Rule = {
  code: 'OutdatedFileFormat',
  severity: 'Error',
  explanation:
    'An optional file has the columns of a proposal from before it joined the GTFS reference. Apps that follow the reference cannot read it. The timetable is whole.',
  fix: 'Export it with today’s columns, or remove it.',
  alsoKnownAs: ['missing_required_column'],
};

/** By file, a column that only its older form has, and what that form is. */
const OLDER_FORMS: Record<string, [column: string, name: string] | undefined> = {
  'translations.txt': ['trans_id', 'the old format of Google Transit and GTFS-JP'],
  'rider_categories.txt': ['rider_category_description', 'the older format of GTFS+'],
};

/** Those that the file must have, and lacks. */
export const absentColumns = (table: StandardTable): string[] =>
  Object.keys(table.spec.fields).filter(
    (field) => table.spec.fields[field].presence === 'required' && !table.has(field),
  );

/** What older form the file has, if it lacks columns for that reason. */
export function olderFormOf(table: StandardTable): string | undefined {
  const absent = absentColumns(table);
  if (absent.length === 0) return undefined;
  const [column, name] = OLDER_FORMS[table.name] ?? [''];
  if (column && table.has(column)) return name;
  return absent.includes('is_default_fare_category') && table.has('rider_category_id')
    ? 'the format of the draft of Fares v2'
    : undefined;
}

/** Without one of these, nobody can say when and where trips run. */
const TIMETABLE = ['agency', 'stops', 'routes', 'trips', 'stop_times', 'calendar', 'calendar_dates'];

export const isOfTimetable = (file: string): boolean => TIMETABLE.includes(file.replace('.txt', ''));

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
  const inWorkbook = data.tables.find(({ sheet }) => sheet !== undefined);
  if (inWorkbook)
    report(IN_WORKBOOK, () =>
      aboutFile(fileNameOf(inWorkbook.path), `${quote(inWorkbook.path)} is a workbook.`),
    );
  for (const { name, path, sheet } of data.tables) {
    if (sheet === undefined && SCHEMA.has(name) && !path.endsWith(name))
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
    const olderForm = olderFormOf(table);
    if (olderForm) {
      const details = `It has ${olderForm}, with the columns ${columns.map(({ name }) => name).join(', ')}. It lacks ${absentColumns(table).join(', ')}.`;
      report(OUTDATED_FORMAT, () => aboutFile(file, details, 1));
      continue;
    }
    for (const { name, spec } of columns)
      if (!spec && name !== '')
        report(UNKNOWN_COLUMN, () =>
          aboutFile(file, `${quote(name)} is not a column of ${file} in the reference.`, 1),
        );
    table.header.forEach((name, at) => {
      if (name === '')
        report(UNNAMED_COLUMN, () => aboutFile(file, `Column ${at + 1} has no name.`, 1), 1, table);
    });
  }
}

export const FILE_CHECKS: readonly ScheduleCheck[] = [
  {
    rules: [
      MISSING_MANDATORY_FILE,
      MISSING_RECOMMENDED_FILE,
      EXTRA_FILE,
      MISNAMED_FILE,
      IN_WORKBOOK,
      SUB_FOLDER,
    ],
    run: checkPresence,
  },
  {
    rules: [EMPTY_FILE, UNKNOWN_COLUMN, UNNAMED_COLUMN, OUTDATED_FORMAT],
    suitsLoneStops: true,
    run: checkOutlines,
  },
];
