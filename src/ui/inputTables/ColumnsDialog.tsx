import { useEffect, useRef, useState, type ReactElement } from 'react';
import { plural } from '../../base/units';
import {
  type Field,
  FIELD_NAMES,
  FIELDS,
  type InputTables,
  missingOf,
  type TableAnswer,
} from '../../pipeline/api/inputTables';
import { configure, session } from '../state/session';
import './inputTables.css';

type Fields = InputTables['fields'];

const GROUPS = [
  ['Any table', undefined],
  ['Vehicle positions', 'positions'],
  ['Trip updates', 'updates'],
] as const;

/** Only what the user changed, so that the rest is still worked out. */
function changedColumns({ columns, fields: before }: InputTables, fields: Fields): TableAnswer['columns'] {
  const changed = [...columns.keys()].filter((at) => fields[at] !== before[at]);
  return Object.fromEntries(
    [...changed.map((at) => [before[at], '']), ...changed.map((at) => [fields[at], columns[at]])].filter(
      ([field]) => field,
    ),
  );
}

function remember(header: string, answer: TableAnswer | undefined): void {
  configure({ tableAnswers: { ...session.get().settings.tableAnswers, [header]: answer } });
}

function FieldPicker({
  column,
  field,
  onChange,
}: {
  column: string;
  field: Field | '';
  onChange(field: Field | ''): void;
}): ReactElement {
  return (
    <select
      aria-label={`Meaning of ${column}`}
      className={field ? 'active' : undefined}
      value={field}
      onChange={(event) => onChange(event.target.value as Field | '')}
    >
      <option value="">Not used</option>
      {GROUPS.map(([label, only]) => (
        <optgroup key={label} label={label}>
          {FIELD_NAMES.filter((name) => FIELDS[name].only === only).map((name) => (
            <option key={name} value={name}>
              {FIELDS[name].label}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

export function ColumnsDialog({ table, onClose }: { table: InputTables; onClose(): void }): ReactElement {
  const { header, path, files, columns, rows, doubt } = table;
  const earlier = session.get().settings.tableAnswers[header];
  const dialog = useRef<HTMLDialogElement>(null);
  const [fields, setFields] = useState(table.fields);
  const [zone, setZone] = useState(table.zone ?? '');
  const [dateOrder, setDateOrder] = useState(table.dateOrder);
  useEffect(() => dialog.current?.showModal(), []);

  const choose = (column: number, field: Field | ''): void =>
    setFields(fields.map((other, at) => (at === column ? field : other === field ? '' : other)));
  const needed = [
    ...missingOf(fields).map((field) => FIELDS[field].label),
    ...(doubt?.about === 'zone' && !zone ? ['Time zone'] : []),
    ...(doubt?.about === 'dateOrder' && !dateOrder ? ['Order of dates'] : []),
  ];
  const submit = (): void =>
    remember(header, {
      columns: { ...earlier?.columns, ...changedColumns(table, fields) },
      zone: zone || undefined,
      dateOrder,
    });
  return (
    <dialog ref={dialog} className="columns-dialog" aria-labelledby="columns-title" onClose={onClose}>
      <form method="dialog" onSubmit={submit}>
        <h2 id="columns-title">
          {doubt && doubt.about !== 'columns' ? 'How are these times meant?' : 'Which column is which?'}
        </h2>
        <p className="muted">
          {path}
          {files > 1 && `, and ${plural(files - 1, 'other table')} with this header`}. {doubt?.details}
        </p>
        <div className="columns-list" tabIndex={0} role="group" aria-label="Columns">
          <table className="plain-table">
            <thead>
              <tr>
                <th scope="col">Column</th>
                <th scope="col">Meaning</th>
                <th scope="col" colSpan={rows.length}>
                  First rows
                </th>
              </tr>
            </thead>
            <tbody>
              {columns.map((column, at) => (
                <tr key={at}>
                  <th scope="row">{column}</th>
                  <td>
                    <FieldPicker column={column} field={fields[at]} onChange={(field) => choose(at, field)} />
                  </td>
                  {rows.map((row, line) => (
                    <td key={line} className="muted cell">
                      {row[at]}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <div className="columns-times">
          <label className="field">
            Zone of times that state none
            <select value={zone} onChange={(event) => setZone(event.target.value)}>
              <option value="">Work it out</option>
              {[...new Set(['UTC', table.zone ?? 'UTC', ...Intl.supportedValuesOf('timeZone')])].map(
                (name) => (
                  <option key={name} value={name}>
                    {name.replaceAll('_', ' ')}
                  </option>
                ),
              )}
            </select>
          </label>
          <label className="field">
            Dates such as 02/03/2026
            <select
              value={dateOrder ?? ''}
              onChange={(event) => setDateOrder((event.target.value || undefined) as typeof dateOrder)}
            >
              <option value="">Work it out</option>
              <option value="dmy">Day first: 2 March</option>
              <option value="mdy">Month first: February 3</option>
            </select>
          </label>
        </div>
        <footer>
          <p className="hint" aria-live="polite">
            {needed.length > 0
              ? `Still needed: ${needed.join(', ')}.`
              : 'This browser remembers the answer for tables with this header.'}
          </p>
          {earlier && (
            <button
              type="button"
              className="button quiet"
              onClick={() => {
                remember(header, undefined);
                dialog.current?.close();
              }}
            >
              Forget my answer
            </button>
          )}
          <button type="button" className="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button className="button primary" disabled={needed.length > 0}>
            Read the table
          </button>
        </footer>
      </form>
    </dialog>
  );
}
