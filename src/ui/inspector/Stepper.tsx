import { useEffect, useEffectEvent, type ReactElement } from 'react';
import { firstIndexWhere } from '../../base/collections';
import { formatCount } from '../../base/units';
import { Icon } from '../common/Icon';
import { useDraft } from '../common/useDraft';
import { useOverview } from '../state/session';
import { fullTime } from './Tree';

/** While the slider moves or a key is held, only the label follows. */
const PAUSE_MS = 70;
const KEY_STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };
const LONG_STEP = 10;

interface Props {
  times: Uint32Array;
  time: number;
  onChange(time: number): void;
}

export function Stepper({ times, time, onChange }: Props): ReactElement {
  const { timeZone } = useOverview();
  const last = times.length - 1;
  const [draft, setDraft] = useDraft<number>(PAUSE_MS, (chosen) => onChange(times[chosen]));
  const index = draft ?? firstIndexWhere(last, (at) => time - times[at] <= times[at + 1] - time);
  const step = (by: number): void => setDraft(Math.min(Math.max(index + by, 0), last));

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const by = KEY_STEPS[event.key];
    const taken = (event.target as Element).closest('input:not([type=range]), select, dialog');
    if (!by || taken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    step(event.shiftKey ? by * LONG_STEP : by);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);

  const moment = fullTime(times[index], timeZone);
  return (
    <div className="stepper">
      <button
        className="button"
        aria-label="Previous snapshot"
        title="Previous snapshot (←, or Shift+← for ten)"
        disabled={index === 0}
        onClick={() => step(-1)}
      >
        <Icon name="left" />
      </button>
      <button
        className="button"
        aria-label="Next snapshot"
        title="Next snapshot (→, or Shift+→ for ten)"
        disabled={index === last}
        onClick={() => step(1)}
      >
        <Icon name="right" />
      </button>
      <input
        type="range"
        aria-label="Snapshot"
        aria-valuetext={moment}
        min={0}
        max={last}
        value={index}
        disabled={last === 0}
        onChange={(event) => setDraft(Number(event.target.value))}
      />
      <p data-testid="snapshot-position">
        <strong>{moment}</strong>{' '}
        <span className="muted">
          {formatCount(index + 1)} of {formatCount(times.length)}
        </span>
      </p>
    </div>
  );
}
