import { useState, type PointerEvent, type ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatDuration } from '../../base/time';
import { formatCount, plural } from '../../base/units';
import { SEVERITIES } from '../../pipeline/api';
import type { HealthBin } from '../../pipeline/api/inspector';
import { formatSpan } from '../common/format';
import { TERMS } from '../common/vocabulary';
import { linkTo } from '../state/navigation';
import { HOME } from '../state/place';
import { useOverview } from '../state/session';
import { NO_SNAPSHOT } from '../state/snapshotPlace';
import { useEngineQuery } from '../state/useEngineQuery';

const findingsIn = (bin: HealthBin): number => sum(Object.values(bin.findings));

const entityRange = (least: number, most: number): string =>
  `${least === most ? '' : `${formatCount(least)}–`}${formatCount(most)} ${most === 1 ? 'entity' : 'entities'}`;

function describe(bin: HealthBin, zone: string): string {
  const found = SEVERITIES.filter((severity) => bin.findings[severity] > 0).map(
    (severity) => `${severity.toLowerCase()} ${formatCount(bin.findings[severity])}`,
  );
  return [
    formatSpan(bin, zone),
    plural(bin.snapshots, 'snapshot'),
    bin.entities && entityRange(bin.entities.least, bin.entities.most),
    bin.downtime > 0 && `${formatDuration(bin.downtime)} of outage`,
    found.length > 0 && `new findings: ${found.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** A stream's entities, snapshots, outages and new findings over time. It links to the snapshot under the pointer. */
export function Health({ stream }: { stream: string }): ReactElement {
  const { timeZone } = useOverview();
  const { value: bins = [], error } = useEngineQuery(stream, (engine) => engine.health(stream));
  const [pointed, setPointed] = useState(-1);
  const counts = bins.flatMap((bin) => bin.entities ?? []);
  const most = Math.max(0, ...counts.map((count) => count.most));
  const least = Math.min(most, ...counts.map((count) => count.least));
  const mostSnapshots = Math.max(1, ...bins.map((bin) => bin.snapshots));
  const mostFindings = Math.max(1, ...bins.map(findingsIn));
  const height = (share: number): { height: string } => ({ height: `${100 * share}%` });
  const current: HealthBin | undefined = bins[pointed];

  function point({ clientX, currentTarget }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointed(Math.floor((bins.length * (clientX - left)) / width));
  }

  return (
    <div className="health">
      <div className="health-lanes hint" aria-hidden="true">
        <span>Entities</span>
        <span>Snapshots</span>
        <span>New findings</span>
      </div>
      <a
        className="health-chart"
        aria-label={`Inspect the snapshots of ${stream}`}
        href={linkTo(HOME, 'inspector', {
          snapshot: { ...NO_SNAPSHOT, stream, time: current?.time ?? null },
        })}
        onPointerMove={point}
        onPointerDown={point}
        onMouseLeave={() => setPointed(-1)}
      >
        {bins.map((bin) => {
          const gravest = SEVERITIES.find((severity) => bin.findings[severity] > 0);
          return (
            <span key={bin.from} className={bin.downtime > 0 ? 'bin outage' : 'bin'}>
              <span>
                {bin.entities && <i data-tone="sky" style={height(bin.entities.most / (most || 1))} />}
                {bin.entities && <i data-tone="blue" style={height(bin.entities.least / (most || 1))} />}
              </span>
              <span>
                {bin.snapshots > 0 && <i data-tone="grey" style={height(bin.snapshots / mostSnapshots)} />}
              </span>
              <span>
                {gravest && (
                  <i
                    data-tone={TERMS[gravest]?.tone}
                    style={height(0.2 + 0.8 * Math.sqrt(findingsIn(bin) / mostFindings))}
                  />
                )}
              </span>
            </span>
          );
        })}
      </a>
      <p className="hint">
        {error ??
          (current
            ? describe(current, timeZone)
            : `${entityRange(least, most)} a snapshot. ${bins.some((bin) => bin.downtime > 0) ? 'Gaps are shaded. ' : ''}Point for details, click to inspect.`)}
      </p>
    </div>
  );
}
