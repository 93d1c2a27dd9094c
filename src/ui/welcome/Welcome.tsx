import type { ReactElement } from 'react';
import { Icon } from '../common/Icon';
import { LicensesLink } from '../common/LicensesLink';
import { pickFiles, pickFolder } from './pickers';
import { UrlForm } from './UrlForm';
import { openSample } from '../state/session';
import { KeptOffer } from './KeptOffer';
import './welcome.css';

const STOPS = [20, 90, 160, 230, 300];

export function Welcome(): ReactElement {
  return (
    <div className="page">
      <div className="welcome">
        <h1>When did each vehicle really reach each stop?</h1>
        <p className="lead">
          Tripbook turns an archive of GTFS-Realtime snapshots into trips and stop events that you can search,
          check and download. It also opens and validates GTFS schedules.
        </p>
        <KeptOffer />
        <section className="drop-zone" aria-labelledby="drop-title">
          <svg viewBox="0 0 320 28" aria-hidden="true">
            <path className="ahead" d="M160 14h140" />
            <path d="M20 14h175" />
            {STOPS.map((x) => (
              <circle key={x} className={x > 195 ? 'ahead' : undefined} cx={x} cy={14} r={6} />
            ))}
            <rect x={180} y={6} width={30} height={16} rx={5} />
          </svg>
          <h2 id="drop-title">Drop a realtime archive or a schedule anywhere on this page</h2>
          <p>
            Snapshots, or tables in CSV, Parquet or JSON Lines: loose, in folders, zips or tars, and named in
            any way. Later drops add to what is open.
          </p>
          <div className="choices">
            <button className="button primary" onClick={pickFiles}>
              <Icon name="file" />
              Choose files
            </button>
            <button className="button" onClick={pickFolder}>
              <Icon name="folder" />
              Choose a folder
            </button>
          </div>
          <UrlForm />
        </section>
        <p className="choices">
          <button className="button" onClick={openSample}>
            <Icon name="route" />
            Try a sample
          </button>
          <span className="muted">A simulated network, with the faults that real feeds have.</span>
        </p>
        <p className="privacy">
          <Icon name="lock" />
          Everything runs in your browser. Nothing is uploaded.
          <LicensesLink />
        </p>
      </div>
    </div>
  );
}
