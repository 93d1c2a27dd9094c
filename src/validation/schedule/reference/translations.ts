/** Whether translations have something to translate. */
import { getOrAdd } from '../../../base/collections';
import type { Schedule } from '../../../schedule/schedule';
import type { GtfsColumn } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { atRow } from './findings';

const TEXT_TYPES = ['text', 'url', 'email', 'phone'];

const UNKNOWN_RECORD: Rule = {
  code: 'TranslationOfUnknownRecord',
  severity: 'Error',
  explanation: 'A translation refers to a record that is not in the feed.',
  fix: 'Correct record_id and record_sub_id, or remove the translation.',
  alsoKnownAs: ['translation_foreign_key_violation'],
};
const UNUSED: Rule = {
  code: 'UnusedTranslation',
  severity: 'Warning',
  explanation:
    'A translation never applies: its file, field or value is not in the feed, or the field is not text.',
  fix: 'Match table_name, field_name and field_value to the feed exactly, or remove the translation.',
  alsoKnownAs: ['translation_unknown_table_name'],
};

/** A stop time whose trip is unknown has a rule of its own. */
function lacksSequence(schedule: Schedule, tripId: string, sequence: string): boolean {
  return (
    sequence !== '' && schedule.tripsById.get(tripId)?.pattern.sequences.includes(Number(sequence)) === false
  );
}

export const TRANSLATION_CHECK: ScheduleCheck = {
  rules: [UNKNOWN_RECORD, UNUSED],
  run(schedule, report) {
    const table = schedule.table('translations.txt');
    const columns = ['table_name', 'field_name', 'record_id', 'record_sub_id', 'field_value'].map((field) =>
      table.column(field),
    );
    const sets = new Map<GtfsColumn, Set<string>>();
    const holds = (column: GtfsColumn, value: string): boolean =>
      getOrAdd(sets, column, () => new Set(column.values)).has(value);
    for (let row = 0; row < table.rowCount; row++) {
      const [name, field, id, subId, value] = columns.map((column) => column.text(row));
      if (name === '' || field === '') continue;
      const fault = (rule: Rule, details: string): void => report(rule, () => atRow(table, row, details));
      const target = schedule.files.get(`${name}.txt`);
      const key = target?.spec?.key[0];
      if (!target) fault(UNUSED, `The feed has no ${name}.txt.`);
      else if (id !== '' && key && !holds(target.column(key), id))
        fault(UNKNOWN_RECORD, `${target.name} has no ${key} ${id}.`);
      else if (name === 'stop_times' && lacksSequence(schedule, id, subId))
        fault(UNKNOWN_RECORD, `Trip ${id} has no stop_sequence ${subId}.`);
      else if (!target.has(field)) fault(UNUSED, `${target.name} has no field ${field}.`);
      else if (!TEXT_TYPES.includes(target.column(field).spec?.type ?? 'text'))
        fault(UNUSED, `${field} is not text.`);
      else if (id === '' && key && !holds(target.column(field), value))
        fault(UNUSED, `No ${field} in ${target.name} is "${value}".`);
    }
  },
};
