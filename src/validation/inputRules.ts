/** Files that could not be used. Each is left out, and everything else is processed. */
import type { Rule } from './rule';

const NULL_TIMESTAMP = ['feed_update_has_null_timestamp', 'E048', 'W001'];
const PARSE_EXCEPTION = ['parsing_into_protobuf_raised_exception'];

export const EMPTY_FILE: Rule = {
  code: 'EmptyFile',
  severity: 'Error',
  explanation: 'A file has no bytes at all, usually because a download failed. It is left out.',
  fix: 'Have the recorder check the response before it saves it.',
  alsoKnownAs: NULL_TIMESTAMP,
};

export const HTML_INSTEAD_OF_FEED: Rule = {
  code: 'HtmlInsteadOfFeed',
  severity: 'Error',
  explanation: 'A file is a web page or XML, usually the error page of the feed’s server. It is left out.',
  fix: 'Check the feed’s address and key, and have the recorder save only successful responses.',
  alsoKnownAs: PARSE_EXCEPTION,
};

export const TRUNCATED_SNAPSHOT: Rule = {
  code: 'TruncatedSnapshot',
  severity: 'Error',
  explanation:
    'A snapshot stops in the middle of a field. It is left out, as the trips it lacks would seem to have ended.',
  fix: 'Publish and save each snapshot under a temporary name, and rename it once it is whole.',
  alsoKnownAs: PARSE_EXCEPTION,
};

export const MALFORMED_SNAPSHOT: Rule = {
  code: 'MalformedSnapshot',
  severity: 'Error',
  explanation: 'A snapshot’s bytes are not a GTFS-Realtime message. It is left out.',
  fix: 'Check that the feed is saved as binary, and not passed through a text encoding.',
  alsoKnownAs: PARSE_EXCEPTION,
};

export const TRAILING_BYTES: Rule = {
  code: 'TrailingBytes',
  severity: 'Error',
  explanation:
    'A snapshot starts well and then turns into something else, as a half-written file does. It is left out.',
  fix: 'Publish and save each snapshot under a temporary name, and rename it once it is whole.',
  alsoKnownAs: ['parsing_into_protobuf_raised_runtime_warning'],
};

export const UNDATED_SNAPSHOT: Rule = {
  code: 'UndatedSnapshot',
  severity: 'Error',
  explanation:
    'A snapshot has no usable header timestamp, and nothing else puts it safely in order. It is left out.',
  fix: 'Set header.timestamp to the Unix time, in seconds, at which the snapshot was made.',
  alsoKnownAs: NULL_TIMESTAMP,
};

export const GUESSED_SNAPSHOT_TIME: Rule = {
  code: 'GuessedSnapshotTime',
  severity: 'Error',
  explanation:
    'A snapshot has no usable header timestamp. It is used, at a time taken from its entities, its file name or its stop times.',
  fix: UNDATED_SNAPSHOT.fix,
  alsoKnownAs: NULL_TIMESTAMP,
};

export const UNREADABLE_FILE: Rule = {
  code: 'UnreadableFile',
  severity: 'Error',
  explanation: 'A file, or an entry of an archive, is damaged or could not be read. It is left out.',
  fix: 'Download or pack it again.',
};

export const INVALID_ARCHIVE: Rule = {
  code: 'InvalidArchive',
  severity: 'Fatal',
  explanation: 'An archive could not be opened, so nothing in it was read.',
  fix: 'Download or pack it again.',
};

export const DAMAGED_ARCHIVE: Rule = {
  code: 'DamagedArchive',
  severity: 'Error',
  explanation:
    'An archive is cut short or damaged. The whole files in it were read, and any others are missing.',
  fix: 'Download or pack it again.',
};

export const UNRECOGNIZED_FILE: Rule = {
  code: 'UnrecognizedFile',
  severity: 'Warning',
  explanation: 'A file is none of the kinds that Tripbook reads. It is left out.',
  fix: 'Nothing, if it is a readme or the like. Otherwise check that it is the file you meant.',
};

export const INVALID_CUSTOM_RULES: Rule = {
  code: 'InvalidCustomRules',
  severity: 'Error',
  explanation: 'A file of custom speed rules could not be read, so none of it is used.',
  fix: 'Write one limit a line, in km/h, such as max_bus_speed: 100.',
};

export const INVALID_WORKSPACE: Rule = {
  code: 'InvalidWorkspace',
  severity: 'Fatal',
  explanation: 'A saved workspace is damaged, or comes from a newer Tripbook. Nothing in it was used.',
  fix: 'Copy or save it again, or reload Tripbook to get its newest version.',
};

export const INVALID_LOGBOOK_ROW: Rule = {
  code: 'InvalidLogbookRow',
  severity: 'Error',
  explanation:
    'A row of a CSV logbook has no trip, an unknown action, or a time that cannot be read. It is left out, and the other rows are used.',
  fix: 'Correct the row, or open the logbook as it was before a spreadsheet saved it.',
};

export const LOGBOOK_STOPS_UNKNOWN: Rule = {
  code: 'LogbookStopsNotInSchedule',
  severity: 'Warning',
  explanation:
    'The stops of a CSV logbook are in no open schedule, or are there under slightly different IDs. They get no names, places, scheduled times or delays.',
  fix: 'Open the schedule that the logbook belongs to. If a spreadsheet dropped leading zeros, open the logbook as it was before.',
};

export const SNAPSHOTS_NOT_MERGED: Rule = {
  code: 'SnapshotsNotMerged',
  severity: 'Warning',
  explanation:
    'Some snapshots fall between those of a saved workspace, which no longer has the detail to take them in. They are left out.',
  fix: 'Open the archives that the workspace was made from as well.',
};

export const MEMORY_LIMIT: Rule = {
  code: 'MemoryLimit',
  severity: 'Fatal',
  explanation:
    'What is open came near the memory that one tab can use, so the remaining files were not read. This is no fault of the data.',
  fix: 'Save the workspace and open the rest in a new tab, or choose fewer days or feeds. ?memory=MB in the address sets another limit.',
  alsoKnownAs: ['too_many_rows'],
};

export const WORKER_DIED: Rule = {
  code: 'WorkerDied',
  severity: 'Error',
  explanation:
    'One of Tripbook’s workers stopped, perhaps for want of memory. This is no fault of the data. Its work is tried once more.',
  fix: 'If files were left out, close other tabs or add ?workers=1 to the address, and open them again.',
};

export const INPUT_RULES: readonly Rule[] = [
  INVALID_ARCHIVE,
  DAMAGED_ARCHIVE,
  UNREADABLE_FILE,
  EMPTY_FILE,
  HTML_INSTEAD_OF_FEED,
  TRUNCATED_SNAPSHOT,
  MALFORMED_SNAPSHOT,
  TRAILING_BYTES,
  UNDATED_SNAPSHOT,
  GUESSED_SNAPSHOT_TIME,
  UNRECOGNIZED_FILE,
  INVALID_CUSTOM_RULES,
  INVALID_WORKSPACE,
  INVALID_LOGBOOK_ROW,
  LOGBOOK_STOPS_UNKNOWN,
  SNAPSHOTS_NOT_MERGED,
  MEMORY_LIMIT,
  WORKER_DIED,
];
