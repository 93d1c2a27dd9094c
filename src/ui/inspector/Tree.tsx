import { useEffect, useRef, useState, type ReactElement } from 'react';
import { formatDuration } from '../../base/time';
import { formatCount } from '../../base/units';
import { readableTime } from '../common/format';
import { useOverview } from '../state/session';

const TIME_FIELD = /^(time|timestamp|start|end|scheduled_time|last_modified_time|created_at|updated_at)$/;
/** A longer list starts with its items folded. */
const SHORT_LIST = 3;
const PREVIEWED_VALUES = 6;
const ITEMS_AT_ONCE = 200;

export function fullTime(seconds: number, zone: string): string {
  const { day, year, clock } = readableTime(seconds, zone);
  return day ? `${day} ${year}, ${clock}` : 'not a time in seconds';
}

const isTime = (name: string, value: unknown): value is number =>
  typeof value === 'number' && value > 0 && TIME_FIELD.test(name);

function previewOf(value: unknown, zone: string, name = '', parent = ''): string[] {
  if (isTime(name, value)) return [`${parent} ${readableTime(value, zone).clock}`.trim()];
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object') return name === 'uncertainty' ? [] : [`${name} ${value}`];
  return Object.entries(value!)
    .sort(([a], [b]) => Number(b === 'stop_id') - Number(a === 'stop_id'))
    .slice(0, PREVIEWED_VALUES)
    .flatMap(([key, part]) => previewOf(part, zone, key, name));
}

interface NodeProps {
  name: string;
  value: unknown;
  /** The update for this stop is opened and marked. */
  stop?: string | null;
  folded?: boolean;
}

function Leaf({ name, value }: NodeProps): ReactElement {
  const { timeZone } = useOverview();
  const isDelay = name === 'delay' && typeof value === 'number' && Math.abs(value) >= 60;
  return (
    <li className="leaf">
      <span className="key">{name}</span>{' '}
      <span className={typeof value}>{value === '' ? '""' : String(value)}</span>
      {isTime(name, value) && <span className="aside"> {fullTime(value, timeZone)}</span>}
      {isDelay && <span className="aside"> {formatDuration(value)}</span>}
    </li>
  );
}

function Branch({ name, value, stop, folded }: NodeProps & { value: object }): ReactElement {
  const { timeZone } = useOverview();
  const marked = folded !== undefined && !!stop && 'stop_id' in value && value.stop_id === stop;
  const [chosen, setChosen] = useState<boolean | null>(null);
  const open = chosen ?? (marked || !folded);
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => void (marked && item.current?.scrollIntoView({ block: 'nearest' })), [marked]);
  return (
    <li ref={item} className={marked ? 'marked' : undefined}>
      <button className="twig" aria-expanded={open} onClick={() => setChosen(!open)}>
        <span className="key">{name}</span>{' '}
        <span className="aside">
          {Array.isArray(value)
            ? `× ${formatCount(value.length)}`
            : !open && previewOf(value, timeZone).slice(0, PREVIEWED_VALUES).join(' · ')}
        </span>
      </button>
      {open && <Tree value={value} stop={stop} />}
    </li>
  );
}

/** A decoded message. Folded parts are not rendered. */
export function Tree({ value, stop }: { value: object; stop?: string | null }): ReactElement {
  const [shown, setShown] = useState(ITEMS_AT_ONCE);
  const isList = Array.isArray(value);
  // Long lists and undeclared fields go last, so that the short facts stay in sight.
  const rank = ([key, part]: [string, unknown]): number =>
    Array.isArray(part) ? 2 : Number(/^\d/.test(key));
  const parts = Object.entries(value).sort((a, b) => rank(a) - rank(b));
  return (
    <ul className="tree">
      {parts.slice(0, shown).map(([key, part]: [string, unknown]) => {
        const name = isList ? String(Number(key) + 1) : /^\d/.test(key) ? `unknown field ${key}` : key;
        return typeof part === 'object' && part ? (
          <Branch
            key={key}
            name={name}
            value={part}
            stop={stop}
            folded={isList ? parts.length > SHORT_LIST : undefined}
          />
        ) : (
          <Leaf key={key} name={name} value={part} />
        );
      })}
      {parts.length > shown && (
        <li>
          <button className="button" onClick={() => setShown(shown + ITEMS_AT_ONCE)}>
            Show more
          </button>
        </li>
      )}
    </ul>
  );
}
