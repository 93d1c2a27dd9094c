import { lazy, Suspense, useEffect, useRef, type ReactElement } from 'react';
import { questions } from '../state/question';
import { Icon } from '../common/Icon';
import { usePlace } from '../state/navigation';
import { HasPanels } from '../state/panels';
import { recordingRequests } from '../state/recordingRequests';
import { session, showError } from '../state/session';
import { useStore } from '../state/store';
import { VIEWS } from '../views';
import { Welcome } from '../welcome/Welcome';
import { ErrorBoundary } from './ErrorBoundary';
import { FileIntake } from './FileIntake';
import { Header } from './Header';
import { MemoryNotice } from './MemoryNotice';
import { ProgressPanel } from './ProgressPanel';
import './shell.css';
import { Tabs } from './Tabs';
import { UpdateNotice } from './UpdateNotice';

const ChooseDialog = lazy(() => import('../choose/ChooseDialog'));
const FilterBar = lazy(() => import('../filter/FilterBar'));
const RecordingBar = lazy(() => import('../recording/RecordingBar'));
const StopPanel = lazy(() => import('../stops/StopPanel'));
const TableQuestions = lazy(() => import('../inputTables/TableQuestions'));
const TripPanel = lazy(() => import('../trips/TripPanel'));

export function App(): ReactElement {
  const { overview, error } = useStore(session);
  const question = useStore(questions).at(0);
  const mayRecord = useStore(recordingRequests) !== null;
  const place = usePlace();
  const main = useRef<HTMLElement>(null);
  const view = VIEWS.find(({ id }) => id === place.view) ?? VIEWS[0];
  const title = overview ? `${view.title} · Tripbook` : 'Tripbook';
  useEffect(() => void (document.title = title), [title]);

  return (
    <div className="app">
      <button className="button skip-link" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <Header />
      {overview && <Tabs overview={overview} current={view} />}
      <UpdateNotice />
      <Suspense>{mayRecord && <RecordingBar />}</Suspense>
      {overview && <MemoryNotice overview={overview} />}
      <Suspense>{overview && overview.tables.length > 0 && <TableQuestions />}</Suspense>
      {error && (
        <div className="notice" role="alert">
          <Icon name="warning" />
          <p>{error}</p>
          <button className="button quiet" aria-label="Dismiss" onClick={() => showError(null)}>
            <Icon name="close" />
          </button>
        </div>
      )}
      <main ref={main} tabIndex={-1}>
        {overview ? (
          <ErrorBoundary key={view.id}>
            <h1 className="visually-hidden">{view.title}</h1>
            <Suspense>
              {view.filters && <FilterBar parts={view.filters} />}
              <div className="workspace">
                <HasPanels value={view.showsTrip ?? false}>
                  <view.Component />
                  <Suspense>
                    {view.showsTrip && place.trip !== null && <TripPanel id={place.trip} />}
                  </Suspense>
                  <Suspense>
                    {view.showsTrip && place.stop !== null && <StopPanel id={place.stop} />}
                  </Suspense>
                </HasPanels>
              </div>
            </Suspense>
          </ErrorBoundary>
        ) : (
          <Welcome />
        )}
      </main>
      {!question && <ProgressPanel />}
      <Suspense>{question && <ChooseDialog key={question.id} question={question} />}</Suspense>
      <FileIntake />
    </div>
  );
}
