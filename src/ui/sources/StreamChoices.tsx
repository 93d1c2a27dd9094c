/** For where snapshots were sorted into the wrong streams. */
import type { ReactElement } from 'react';
import type { StreamChoice, StreamSummary } from '../../pipeline/api';
import { Popover } from '../common/Popover';
import { arrange, useOverview } from '../state/session';

export function StreamMenu({ stream }: { stream: StreamSummary }): ReactElement {
  const { streams, arrangement } = useOverview();
  const offer = (words: string, choice: StreamChoice): ReactElement => (
    <button
      key={words}
      className="button quiet"
      onClick={() => arrange({ ...arrangement, [stream.name]: choice })}
    >
      {words}
    </button>
  );
  return (
    <Popover name={`Regroup ${stream.name}`} label="Regroup" align="end">
      <div className="stream-menu">
        {offer('Leave out', { action: 'leaveOut' })}
        {stream.isSplittable && offer('Split by file name, kind or route', { action: 'split' })}
        {streams
          .filter(({ name }) => name !== stream.name)
          .map(({ name }) => offer(`Merge into ${name}`, { action: 'merge', into: name }))}
      </div>
    </Popover>
  );
}

const wordsFor = (choice: StreamChoice): string =>
  choice.action === 'merge'
    ? `is merged into ${choice.into}`
    : choice.action === 'split'
      ? 'is split'
      : 'is left out';

export function StreamChoices(): ReactElement {
  const choices = Object.entries(useOverview().arrangement);
  return (
    <>
      {choices.map(([name, choice]) => (
        <li key={name} className="stream-choice">
          <span className="muted">
            {name} {wordsFor(choice)}.
          </span>
          <button
            className="button"
            aria-label={`Undo: ${name} ${wordsFor(choice)}`}
            onClick={() => arrange(Object.fromEntries(choices.filter(([other]) => other !== name)))}
          >
            Undo
          </button>
        </li>
      ))}
    </>
  );
}
