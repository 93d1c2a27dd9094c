import { useEffect, useRef, useState, type ReactElement } from 'react';
import { groupBy, sumOf } from '../../base/collections';
import { DAY } from '../../base/time';
import { formatBytes } from '../../base/units';
import type { Survey } from '../../pipeline/api';
import { formatDay } from '../common/format';
import './choose.css';
import type { Question } from '../state/question';

/** So that a script that nobody watches still finishes. */
const SECONDS_TO_START = 20;

type Part = Survey['parts'][number];
const bytesOf = (parts: readonly Part[]): number => sumOf(parts, ({ bytes }) => bytes);

interface ListProps {
  title: string;
  groups: Map<string, Part[]>;
  skipped: string[];
  label(key: string): string;
  size(parts: Part[]): string;
  onChange(skipped: string[]): void;
}

function TickList({ title, groups, skipped, label, size, onChange }: ListProps): ReactElement {
  const keys = [...groups.keys()].sort();
  const toggle = (key: string): void =>
    onChange(skipped.includes(key) ? skipped.filter((other) => other !== key) : [...skipped, key]);
  return (
    <section role="group" aria-label={title}>
      <header>
        <h3>{title}</h3>
        <button type="button" className="button quiet" onClick={() => onChange([])}>
          All
        </button>
        <button type="button" className="button quiet" onClick={() => onChange(keys)}>
          None
        </button>
      </header>
      <div className="ticks">
        {keys.map((key) => (
          <label key={key}>
            <input type="checkbox" checked={!skipped.includes(key)} onChange={() => toggle(key)} />
            <span>{label(key)}</span>
            <span className="muted">{size(groups.get(key)!)}</span>
          </label>
        ))}
      </div>
    </section>
  );
}

export default function ChooseDialog({ question }: { question: Question }): ReactElement {
  const { parts, otherBytes, isEstimate, daily } = question.survey;
  const dialog = useRef<HTMLDialogElement>(null);
  const [skippedDays, setSkippedDays] = useState<string[]>([]);
  const [skippedFeeds, setSkippedFeeds] = useState<string[]>([]);
  const [secondsLeft, setSecondsLeft] = useState(SECONDS_TO_START);
  const [touched, setTouched] = useState(false);
  useEffect(() => dialog.current?.showModal(), []);
  useEffect(() => {
    if (touched) return undefined;
    const everything = { skippedDays: [], skippedFeeds: [], daily: {} };
    const start = setTimeout(() => question.answer(everything), SECONDS_TO_START * 1000);
    const ticks = setInterval(() => setSecondsLeft((left) => Math.max(0, left - 1)), 1000);
    return () => {
      clearTimeout(start);
      clearInterval(ticks);
    };
  }, [touched, question]);

  const touch = (): void => setTouched(true);
  const onDay = ({ day }: Part): boolean => !skippedDays.includes(day);
  const ofFeed = ({ feed }: Part): boolean => !skippedFeeds.includes(feed);
  const chosen = parts.filter((part) => onDay(part) && ofFeed(part));
  const size = (bytes: number): string => (isEstimate && bytes > 0 ? '≈ ' : '') + formatBytes(bytes);
  return (
    <dialog
      ref={dialog}
      className="choose"
      aria-labelledby="choose-title"
      onClose={() => question.answer(null)}
      onPointerDown={touch}
      onClick={touch}
      onKeyDown={touch}
      onWheel={touch}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          question.answer({ skippedDays, skippedFeeds, daily });
        }}
      >
        <h2 id="choose-title">Choose what to read</h2>
        <p className="muted">
          These files take {formatBytes(bytesOf(parts) + otherBytes)}. Fewer days or feeds are quicker to
          read, and you can drop the files again to add the rest.
        </p>
        <div className="lists">
          <TickList
            title="Days"
            groups={groupBy(parts, ({ day }) => day)}
            skipped={skippedDays}
            label={(day) => formatDay(Date.parse(day) / 1000 / DAY)}
            size={(own) => size(bytesOf(own.filter(ofFeed)))}
            onChange={setSkippedDays}
          />
          <TickList
            title="Feeds"
            groups={groupBy(parts, ({ feed }) => feed)}
            skipped={skippedFeeds}
            label={(feed) => feed}
            size={(own) => size(bytesOf(own.filter(onDay)))}
            onChange={setSkippedFeeds}
          />
        </div>
        <p className="hint">
          {isEstimate && 'Sizes are estimates, as the feeds were sampled from one day. '}
          Files with no day in their names, and schedules, are always read.
        </p>
        <footer>
          <p className="hint">{!touched && `Reading everything in ${secondsLeft} s, unless you choose.`}</p>
          <button type="button" className="button" onClick={() => question.answer(null)}>
            Cancel
          </button>
          <button className="button primary" disabled={chosen.length === 0}>
            Read {size(bytesOf(chosen) + otherBytes)}
          </button>
        </footer>
      </form>
    </dialog>
  );
}
