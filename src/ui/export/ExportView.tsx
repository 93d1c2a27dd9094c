import { type ReactElement, useState } from 'react';
import { NO_FILTER, WORKSPACE_FILE } from '../../pipeline/api';
import { describeFilter } from '../../pipeline/api/describeFilter';
import {
  type DownloadOptions,
  type Format,
  FORMATS,
  type SplitBy,
  stemAndExtension,
} from '../../pipeline/api/downloads';
import { ACCURACY_FILE, describeShortfall } from '../../pipeline/api/predictions';
import { DownloadButton } from '../common/DownloadButton';
import { isFiltered } from '../filter/isFiltered';
import { keepAgain } from '../state/keptWorkspace';
import { usePlace } from '../state/navigation';
import { engine, showError, useOverview } from '../state/session';
import './export.css';

const GROUPS = {
  report: 'Report',
  tables: 'Tables',
  standards: 'GTFS and TIDES',
  maps: 'Map layers',
  tripify: 'gtfs_tripify’s formats',
  validation: 'Validation',
  workspace: 'Workspace',
};

/** What to drop, where a file is not on offer. */
const WANTED: Record<string, [file: string, advice: string] | undefined> = {
  standards: [
    'gtfs.zip',
    'For gtfs.zip, a GTFS feed of the service as it ran, drop both a realtime archive and its GTFS schedule.',
  ],
  maps: [
    'segments.geojson',
    'To map what ran at stops and between them, drop both a realtime archive and its GTFS schedule or stops.txt.',
  ],
};

const formatOf = (name: string): Format | undefined => FORMATS.find((format) => format.name === name);
const groupOf = (name: string): string =>
  formatOf(name)?.group ?? (name === WORKSPACE_FILE ? 'workspace' : 'validation');

/** Scoring adds to the workspace, and may leave trips out, which the file cannot say. */
async function downloadScores(options: DownloadOptions): Promise<Blob> {
  const blob = await engine().download(ACCURACY_FILE, options);
  const { isNew, shortfall } = await engine().predictionQuality({ filter: NO_FILTER, by: null });
  if (isNew) keepAgain();
  if (describeShortfall(shortfall)) showError(describeShortfall(shortfall));
  return blob;
}

function Download({
  name,
  description,
  options,
}: {
  name: string;
  description: string;
  options: DownloadOptions;
}): ReactElement {
  const format = formatOf(name);
  const splitBy = format?.splits ? options.splitBy : undefined;
  const fileName = splitBy ? `${stemAndExtension(name)[0]}-by-${splitBy}.zip` : name;
  const ignored = [options.filter && !format && 'filtered', options.splitBy && !splitBy && 'split'].filter(
    Boolean,
  );
  return (
    <li>
      <div>
        <h4>{fileName}</h4>
        <p className="muted">
          {description} {ignored.length > 0 && <strong>Not {ignored.join(' or ')}.</strong>}
        </p>
      </div>
      <DownloadButton
        data-export={name}
        aria-label={`Download ${fileName}`}
        fileName={fileName}
        make={() => (name === ACCURACY_FILE ? downloadScores(options) : engine().download(name, options))}
      >
        <span className="wide-only">Download</span>
      </DownloadButton>
    </li>
  );
}

export default function ExportView(): ReactElement {
  const { downloads, timeZone, simulated } = useOverview();
  const { filter } = usePlace();
  const [wantsFilter, setWantsFilter] = useState(false);
  const [splitBy, setSplitBy] = useState<SplitBy>();
  const hasFilter = isFiltered(filter);
  const options = { filter: wantsFilter && hasFilter ? filter : undefined, splitBy };
  return (
    <div className="page">
      <div className="export">
        <h2>Download the results</h2>
        {simulated && <p className="muted">This data is simulated.</p>}
        <div className="card export-options">
          <div>
            <label className="check">
              <input
                type="checkbox"
                disabled={!hasFilter}
                checked={options.filter !== undefined}
                onChange={(event) => setWantsFilter(event.target.checked)}
              />
              Limit to the current filter
            </label>
            <p className="hint">
              {hasFilter
                ? describeFilter(filter, timeZone)
                : 'No filter is set. Set one in a table or on the map.'}
            </p>
          </div>
          <label className="check">
            Split
            <select
              value={splitBy ?? ''}
              onChange={(event) => setSplitBy((event.target.value as SplitBy) || undefined)}
            >
              <option value="">Not at all</option>
              <option value="route">By route</option>
              <option value="day">By service day</option>
            </select>
          </label>
        </div>
        {Object.entries(GROUPS).map(([group, title]) => {
          const wanted = WANTED[group];
          return (
            <section key={group} aria-label={title}>
              <h3>{title}</h3>
              <ul className="card">
                {downloads
                  .filter(({ name }) => groupOf(name) === group)
                  .map((download) => (
                    <Download key={download.name} {...download} options={options} />
                  ))}
                {wanted && !downloads.some(({ name }) => name === wanted[0]) && (
                  <li className="muted">{wanted[1]}</li>
                )}
              </ul>
            </section>
          );
        })}
        <p className="hint">
          CSV is UTF-8. Outside GTFS and TIDES, columns ending in <code>_time</code> are Unix seconds; those
          ending in <code>_local</code> are ISO 8601 in {timeZone}.
        </p>
      </div>
    </div>
  );
}
