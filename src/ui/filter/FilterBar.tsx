import { Fragment, type ReactElement } from 'react';
import { ACTIONS } from '../../pipeline/api';
import { AlertChoices } from './AlertChoices';
import { RouteBadge } from '../common/Badges';
import { sentenceCase } from '../common/format';
import { DirectionChoice } from './DirectionChoice';
import { IssueChoices } from './IssueChoices';
import { changeFilter, clearFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import './filter.css';
import { isFiltered } from './isFiltered';
import { MultiSelect } from './MultiSelect';
import { PeriodPicker } from './PeriodPicker';
import { TextSearch } from './TextSearch';
import { TimeRange } from './TimeRange';

export type FilterPart =
  | 'text'
  | 'routes'
  | 'direction'
  | 'stops'
  | 'days'
  | 'time'
  | 'actions'
  | 'severity'
  | 'source'
  | 'category'
  | 'effect';

const ACTION_OPTIONS = ACTIONS.map((id) => ({ id, name: '' }));

export default function FilterBar({ parts }: { parts: FilterPart[] }): ReactElement {
  const overview = useOverview();
  const { filter, severity, source, category, effect } = usePlace();
  const controls: Record<FilterPart, ReactElement> = {
    text: <TextSearch text={filter.text} onChange={(text, replace) => changeFilter({ text }, replace)} />,
    severity: <IssueChoices part="severity" />,
    source: <IssueChoices part="source" />,
    category: <AlertChoices part="category" />,
    effect: <AlertChoices part="effect" />,
    routes: (
      <MultiSelect
        name="Route"
        options={overview.routes.map(({ id, shortName, name }) => ({
          id,
          name: name === shortName ? '' : name.replace(`${shortName} – `, ''),
        }))}
        label={(id) => overview.routes.find((route) => route.id === id)?.shortName || id}
        draw={(id) => <RouteBadge id={id} />}
        chosen={filter.routes}
        onChange={(routes) => changeFilter({ routes })}
      />
    ),
    direction: <DirectionChoice />,
    stops: (
      <MultiSelect
        name="Stop"
        options={overview.stops}
        chosen={filter.stops}
        onChange={(stops) => changeFilter({ stops })}
      />
    ),
    days: (
      <PeriodPicker name="Days and hours" whenOpen="Days and hours" period={filter} onChange={changeFilter} />
    ),
    time: <TimeRange />,
    actions: (
      <MultiSelect
        name="Action"
        options={ACTION_OPTIONS}
        label={sentenceCase}
        chosen={filter.actions}
        onChange={(actions) => changeFilter({ actions })}
      />
    ),
  };
  return (
    <div className="filter-bar" role="search" aria-label="Filter">
      {parts.map((part) => (
        <Fragment key={part}>{controls[part]}</Fragment>
      ))}
      {(isFiltered(filter) ||
        (parts.includes('severity') && (severity || source)) ||
        (parts.includes('category') && (category || effect))) && (
        <button className="button quiet" onClick={clearFilter}>
          Clear filter
        </button>
      )}
    </div>
  );
}
