import { type ReactElement, type ReactNode, useState } from 'react';
import { sumOf } from '../../base/collections';
import { HOUR, isoDate, parseGtfsDate } from '../../base/time';
import { formatCount } from '../../base/units';
import type { Filter } from '../../pipeline/api';
import {
  BUCKETS,
  overall,
  PREDICTION_GROUPINGS,
  type PredictionGroup,
  type PredictionGrouping,
  type PredictionQuery,
  VERDICTS,
} from '../../pipeline/api/predictions';
import { RouteBadge } from '../common/Badges';
import { DownloadButton } from '../common/DownloadButton';
import { formatHour, formatShortDay, sentenceCase } from '../common/format';
import { Icon } from '../common/Icon';
import { isFiltered } from '../filter/isFiltered';
import { changeMeasures, linkTo, navigate, usePlace } from '../state/navigation';
import { engine } from '../state/session';
import { bucketTitle } from './Buckets';
import { percent, VerdictBar } from './Verdicts';

export type GroupedQuery = PredictionQuery & { by: PredictionGrouping };

interface Figure {
  /** What the address calls the order by it. */
  name: string;
  title: string;
  help: string;
  read(group: PredictionGroup): number;
  isCount?: boolean;
  /** Whether a narrow screen does without it. */
  isDetail?: boolean;
}

const FIGURES: Figure[] = [
  ...(['accurate', 'early', 'late'] as const).map((verdict): Figure => ({
    name: verdict,
    title: sentenceCase(verdict),
    help: 'The mean of the four buckets',
    read: ({ buckets }) => overall(buckets, verdict),
  })),
  ...BUCKETS.map(({ name }, at): Figure => ({
    name,
    title: bucketTitle(name),
    help: 'Accurate, of the predictions made this long before',
    read: ({ buckets }) => (100 * buckets[at].accurate) / buckets[at].predictions,
    isDetail: true,
  })),
  {
    name: 'predicted',
    title: 'Predicted',
    help: 'Calls that had a prediction in the 15 minutes before',
    read: ({ calls, predictedCalls }) => (100 * predictedCalls) / calls,
    isDetail: true,
  },
  { name: 'calls', title: 'Calls', help: 'Observed calls', read: ({ calls }) => calls, isCount: true },
  {
    name: 'predictions',
    title: 'Predictions',
    help: 'One for each call in each snapshot',
    read: ({ buckets }) => sumOf(buckets, ({ predictions }) => predictions),
    isCount: true,
    isDetail: true,
  },
];

/** How each group is named, the filter that holds just it, and what it is then broken down by. */
const LOOKS: Record<
  PredictionGrouping,
  { label(group: PredictionGroup): ReactNode; only(key: string): Partial<Filter>; then: PredictionGrouping }
> = {
  route: {
    label: ({ key, name }) => (
      <>
        {key ? <RouteBadge id={key} /> : 'No route'} {name.replace(/^.*? – /, '')}
      </>
    ),
    only: (key) => ({ routes: [key] }),
    then: 'stop',
  },
  stop: {
    label: ({ key, name }) => (
      <>
        {name || key} {name && <span className="muted detail">{key}</span>}
      </>
    ),
    only: (key) => ({ stops: [key] }),
    then: 'hour',
  },
  hour: {
    label: ({ key }) => formatHour(key),
    only: (key) => ({ hours: { from: Number(key) * HOUR, to: (Number(key) + 1) * HOUR } }),
    then: 'route',
  },
  day: {
    label: ({ key }) => formatShortDay(parseGtfsDate(key)),
    only: (key) => ({ days: [isoDate(parseGtfsDate(key))] }),
    then: 'hour',
  },
};

const FIRST_ROWS = 25;
const MORE_ROWS = 200;
/** A group with fewer calls is the worst only by chance, so it goes after the others. */
const FEWEST_RANKED = 5;
const BY_NAME = 'name';

export function GroupTable({
  query,
  groups,
}: {
  query: GroupedQuery;
  groups: PredictionGroup[];
}): ReactElement {
  const place = usePlace();
  const { by, filter } = query;
  const { label, only, then } = LOOKS[by];
  const [shown, setShown] = useState(FIRST_ROWS);
  const { column, descending } = place.sort ?? {
    column: by === 'route' || by === 'stop' ? FIGURES[0].name : BY_NAME,
    descending: false,
  };
  const figure = FIGURES.find(({ name }) => name === column);
  const standing = (group: PredictionGroup): number =>
    figure!.isCount ? 0 : Number.isNaN(figure!.read(group)) ? 2 : Number(group.calls < FEWEST_RANKED);
  const sorted = figure
    ? groups.toSorted(
        (a, b) => standing(a) - standing(b) || (descending ? -1 : 1) * (figure.read(a) - figure.read(b)) || 0,
      )
    : descending
      ? groups.toReversed()
      : groups;

  const heading = (name: string, title: string, className?: string, help?: string): ReactElement => (
    <th
      key={name}
      className={className}
      aria-sort={name === column ? (descending ? 'descending' : 'ascending') : undefined}
    >
      <button
        title={help}
        onClick={() => navigate({ sort: { column: name, descending: name === column && !descending } })}
      >
        {title}
        {name === column && <Icon name={descending ? 'down' : 'up'} />}
      </button>
    </th>
  );
  const classOf = ({ isDetail }: Figure): string => (isDetail ? 'numeric detail' : 'numeric');

  return (
    <section className="card prediction-groups">
      <header>
        <h2>By</h2>
        <div role="group" aria-label="Group by">
          {PREDICTION_GROUPINGS.map((name) => (
            <button
              key={name}
              className={name === by ? 'button active' : 'button'}
              aria-pressed={name === by}
              onClick={() => changeMeasures({ by: name })}
            >
              {sentenceCase(name)}
            </button>
          ))}
        </div>
        <DownloadButton
          fileName={`predictions-by-${by}${isFiltered(filter) ? '-filtered' : ''}.csv`}
          make={() => engine().predictionRows(query)}
          title="These rows as CSV, with every count"
        >
          <span className="wide-only">Download rows</span>
        </DownloadButton>
      </header>
      <table className={`plain-table by-${by}`} aria-label={`Predictions by ${by}`}>
        <thead>
          <tr>
            {heading(BY_NAME, sentenceCase(by))}
            <td className="bar" />
            {FIGURES.map((one) => heading(one.name, one.title, classOf(one), one.help))}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, shown).map((group) => (
            <tr key={group.key} className={group.calls < FEWEST_RANKED ? 'muted' : undefined}>
              <th scope="row">
                <a
                  href={linkTo(place, place.view, {
                    filter: { ...filter, ...only(group.key) },
                    measures: { ...place.measures, by: then },
                  })}
                  className="clipped"
                  title={`${group.name || group.key}: only this ${by}, by ${then}`}
                >
                  {label(group)}
                </a>
              </th>
              <td className="bar">
                <VerdictBar shares={VERDICTS.map((verdict) => overall(group.buckets, verdict))} />
              </td>
              {FIGURES.map((one) => (
                <td key={one.name} className={one === FIGURES[0] ? 'numeric accurate' : classOf(one)}>
                  {(one.isCount ? formatCount : percent)(one.read(group))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {groups.length > shown && (
        <footer>
          <span className="muted">
            {formatCount(shown)} of {formatCount(groups.length)}
          </span>
          <button className="button" onClick={() => setShown(shown + MORE_ROWS)}>
            Show more
          </button>
        </footer>
      )}
    </section>
  );
}
