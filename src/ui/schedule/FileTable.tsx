import { useEffect, type ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { LINE_COLUMN, NO_FILTER } from '../../pipeline/api';
import { Icon } from '../common/Icon';
import { TextSearch } from '../filter/TextSearch';
import { linkTo, navigate, usePlace } from '../state/navigation';
import { NO_ROWS_CHOSEN } from '../state/place';
import { useEngineQuery } from '../state/useEngineQuery';
import { DataTable } from '../table/DataTable';

interface Props {
  schedule: string;
  file: string;
}

/** Says which ID the rows are narrowed to, and leads to the other files that hold it. */
function IdBar({ schedule, file, field, id }: Props & { field: string; id: string }): ReactElement {
  const place = usePlace();
  const { value, loading } = useEngineQuery([schedule, file, field, id], (engine) =>
    engine.usesOfId(schedule, { file, field }, id),
  );
  const uses = loading ? [] : (value ?? []);
  const here = uses.find((use) => use.file === file && use.field === field);
  // Some IDs may be defined in either of two files, as services are.
  const definer = here?.rows === 0 ? uses.find((use) => use.defines && use.rows > 0) : undefined;
  useEffect(() => definer && navigate({ file: definer.file, field: definer.field }, true), [definer]);
  const others = uses.filter((use) => use !== here && use.rows > 0);
  return (
    <div className="filter-bar id-bar">
      <button className="button active" title="Show all rows" onClick={() => navigate(NO_ROWS_CHOSEN)}>
        <span className="clipped">
          {field}: {id}
        </span>
        <Icon name="close" />
      </button>
      {others.length > 0 && <span className="muted">Also in</span>}
      {others.map((use) => (
        <a
          key={`${use.file} ${use.field}`}
          href={linkTo(place, 'schedule', { ...NO_ROWS_CHOSEN, file: use.file, field: use.field, id })}
        >
          {use.file}
          {use.field !== field && ` as ${use.field}`} ({formatCount(use.rows)})
        </a>
      ))}
    </div>
  );
}

export function FileTable({ schedule, file }: Props): ReactElement {
  const { raw, search, field, id, line } = usePlace();
  const narrowed = field !== null && id !== null;
  return (
    <div className="file-table">
      <div className="filter-bar" role="search" aria-label="Filter">
        <h2 className="clipped">{file}</h2>
        <TextSearch text={search} onChange={(text, replace) => navigate({ search: text }, replace)} />
        <div className="switch" role="group" aria-label="Values">
          {[false, true].map((choice) => (
            <button
              key={String(choice)}
              className={choice === raw ? 'button active' : 'button'}
              aria-pressed={choice === raw}
              title={
                choice
                  ? 'Values as the file has them'
                  : 'Dates, times, numbers and codes as they are understood'
              }
              onClick={() => navigate({ raw: choice })}
            >
              {choice ? 'Raw' : 'Typed'}
            </button>
          ))}
        </div>
      </div>
      {narrowed && <IdBar schedule={schedule} file={file} field={field} id={id} />}
      <DataTable
        table={{ schedule, file, raw, line }}
        where={narrowed ? { [field]: id } : undefined}
        ownFilter={{ filter: { ...NO_FILTER, text: search }, clear: () => navigate(NO_ROWS_CHOSEN) }}
        noun="row"
        whenEmpty={narrowed ? `No row of ${file} has this ${field}.` : `${file} holds no rows.`}
        isSelected={(row) => row[LINE_COLUMN] === line}
      />
    </div>
  );
}
