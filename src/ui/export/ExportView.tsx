import type { ReactElement } from 'react';
import { DownloadButton } from '../common/DownloadButton';
import { engine, useOverview } from '../state/session';
import './export.css';

export default function ExportView(): ReactElement {
  const { downloads, timeZone, simulated } = useOverview();
  return (
    <div className="page">
      <div className="export">
        <h2>Download the results</h2>
        <p className="muted">
          {simulated && 'This data is simulated. '}
          These files hold everything that is open, whatever the filter. For only some rows, filter a table
          and choose “Download rows”.
        </p>
        <ul className="card">
          {downloads.map(({ name, description }) => (
            <li key={name}>
              <div>
                <h3>{name}</h3>
                <p className="muted">{description}</p>
              </div>
              <DownloadButton
                data-export={name}
                aria-label={`Download ${name}`}
                fileName={name}
                make={() => engine().download(name)}
              >
                <span className="wide-only">Download</span>
              </DownloadButton>
            </li>
          ))}
        </ul>
        <p className="hint">
          CSV is UTF-8. Columns ending in <code>_time</code> are Unix seconds; those ending in{' '}
          <code>_local</code> are ISO 8601 in {timeZone}.
        </p>
      </div>
    </div>
  );
}
