import type { ReactElement } from 'react';
import { groupBy } from '../../base/collections';
import { plural } from '../../base/units';
import type { AlertDetails } from '../../pipeline/api';
import { RouteBadge, TermBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { formatMoment, formatSpan, sentenceCase } from '../common/format';
import { Icon } from '../common/Icon';
import { useEscape } from '../common/useEscape';
import { navigate } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import '../common/side-panel.css';
import './alerts.css';
import { FeedText } from './FeedText';

interface Props {
  alert: AlertDetails;
}

const LABELS: Record<string, string | undefined> = {
  cause_detail: 'Cause',
  effect_detail: 'Effect',
  tts_header_text: 'Spoken header',
  tts_description_text: 'Spoken description',
  image: 'Image',
  image_alternative_text: 'The image shows',
};

const close = (): void => navigate({ alert: null });

function Texts({ alert }: Props): ReactElement {
  const languages = [...groupBy(alert.texts, ({ language }) => language)];
  const isSpoken = ({ field }: { field: string }): boolean => field.startsWith('tts_');
  const draw = ({ field, text }: AlertDetails['texts'][number], at: number): ReactElement => (
    <p key={at} dir="auto" className={field === 'header_text' ? 'alert-text headline' : 'alert-text'}>
      {LABELS[field] && <span className="muted">{LABELS[field]}: </span>}
      <FeedText text={text.trim()} />
    </p>
  );
  return (
    <>
      {languages.map(([language, texts]) => (
        <section key={language}>
          <h3>{language ? `Text (${language})` : 'Text'}</h3>
          {texts.filter((text) => !isSpoken(text)).map(draw)}
          {texts.some(isSpoken) && (
            <details>
              <summary className="muted">For text-to-speech</summary>
              {texts.filter(isSpoken).map(draw)}
            </details>
          )}
        </section>
      ))}
    </>
  );
}

function Periods({ alert }: Props): ReactElement {
  const { timeZone } = useOverview();
  function describe({ start, end }: AlertDetails['periods'][number]): string {
    if (Number.isFinite(start + end)) return formatSpan({ from: start, to: end }, timeZone);
    if (Number.isFinite(start)) return `From ${formatMoment(start, timeZone)}`;
    return Number.isFinite(end) ? `Until ${formatMoment(end, timeZone)}` : 'Always';
  }
  return (
    <section>
      <h3>Active</h3>
      <ul>
        {alert.periods.map((period, at) => (
          <li key={at}>{describe(period)}</li>
        ))}
        {alert.periods.length === 0 && <li>For as long as it is in the feed</li>}
      </ul>
    </section>
  );
}

function Informed({ alert }: Props): ReactElement {
  return (
    <section>
      <h3>Applies to</h3>
      <ul>
        {alert.informed.map(({ routeId, scope, stops, flaw }, at) => (
          <li key={at}>
            {routeId && <RouteBadge id={routeId} />} {scope} {flaw && <em>Ignored. {flaw}</em>}
            {stops.length > 0 && (
              <ul className="alert-stops">
                {stops.map(({ id, name }) => (
                  <li key={id}>
                    {name || 'Stop'} <span className="muted">{id}</span>
                  </li>
                ))}
              </ul>
            )}
          </li>
        ))}
        {alert.informed.length === 0 && <li>Nothing is named.</li>}
      </ul>
    </section>
  );
}

function Facts({ alert }: Props): ReactElement {
  const { timeZone } = useOverview();
  const { mta } = alert;
  const facts = {
    Cause: sentenceCase(alert.cause),
    Severity: sentenceCase(alert.severityLevel),
    'In the feed': `${formatSpan({ from: alert.firstSeen, to: alert.lastSeen }, timeZone)} (${plural(alert.snapshots, 'snapshot')})`,
    Alert: `${alert.id}, version ${alert.version}`,
    Stream: alert.stream,
    'MTA type': mta.type,
    'MTA priority': Number.isNaN(mta.priority) ? '' : String(mta.priority),
    'Planned work': mta.plannedWorkId,
    Elevator: mta.elevatorId && `${mta.elevatorId} at ${mta.elevatorStopId}`,
    Created: mta.createdAt ? formatMoment(mta.createdAt, timeZone) : '',
    Updated: mta.updatedAt ? formatMoment(mta.updatedAt, timeZone) : '',
  };
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, fact]) => fact)
        .map(([name, fact]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{fact}</dd>
          </div>
        ))}
    </dl>
  );
}

/** One version of an alert, in full. */
export function AlertPanel({ id }: { id: string }): ReactElement {
  const { value: alert, error } = useEngineQuery(id, (engine) => engine.alert(id));
  useEscape(close);

  return (
    <aside className="trip-panel alert-panel" aria-label="Selected alert">
      <header>
        {alert && <TermBadge term={alert.category} />}
        <h2 className="clipped">{sentenceCase(alert?.effect || 'Alert')}</h2>
        <button className="button quiet" aria-label="Close the alert" title="Close (Esc)" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <div className="trip-body" tabIndex={0} role="group" aria-label="Texts and details">
        {alert && (
          <>
            <Texts alert={alert} />
            <Facts alert={alert} />
            <Periods alert={alert} />
            <Informed alert={alert} />
          </>
        )}
        {(error || alert === null) && (
          <EmptyState title="No such alert">
            <p>{error ?? 'It is not in what is open now. Choose another from the table.'}</p>
          </EmptyState>
        )}
      </div>
    </aside>
  );
}
