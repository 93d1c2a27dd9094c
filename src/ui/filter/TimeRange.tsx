import { useState, type ReactElement } from 'react';
import { localIso, zonedTime } from '../../base/time';
import { formatMoment, formatSpan } from '../common/format';
import { Popover } from '../common/Popover';
import { changeFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

const LATEST = '2999-12-31T23:59';
const EARLIEST = '1970-01-02T00:00';

function parseField(text: string, second: number, zone: string): number | null {
  if (!text) return null;
  const [year, month, day, hour, minute] = text.split(/\D/).map(Number);
  return zonedTime({ year, month, day, hour, minute, second }, zone);
}

function RangeForm(): ReactElement {
  const { timeZone, span } = useOverview();
  const { filter } = usePlace();
  const asField = (seconds?: number): string =>
    seconds === undefined ? '' : localIso(seconds, timeZone).slice(0, 16);
  const [from, setFrom] = useState(asField(filter.from ?? span?.from));
  const [to, setTo] = useState(asField(filter.to ?? span?.to));
  return (
    <>
      <form
        className="stack"
        onSubmit={() =>
          changeFilter({ from: parseField(from, 0, timeZone), to: parseField(to, 59, timeZone) })
        }
      >
        <label className="field">
          From
          <input
            type="datetime-local"
            autoFocus
            min={EARLIEST}
            max={LATEST}
            value={from}
            onChange={(event) => setFrom(event.target.value)}
          />
        </label>
        <label className="field">
          To
          <input
            type="datetime-local"
            min={from || EARLIEST}
            max={LATEST}
            value={to}
            onChange={(event) => setTo(event.target.value)}
          />
        </label>
        <p className="hint">In {timeZone}. Leave one empty for no limit.</p>
        <button className="button primary">Apply</button>
      </form>
      <form className="stack" onSubmit={() => changeFilter({ from: null, to: null })}>
        <button className="button">Any time</button>
      </form>
    </>
  );
}

function describe(from: number | null, to: number | null, zone: string): string {
  if (from !== null) return to === null ? `From ${formatMoment(from, zone)}` : formatSpan({ from, to }, zone);
  return to === null ? 'Time range' : `Until ${formatMoment(to, zone)}`;
}

export function TimeRange(): ReactElement {
  const { timeZone } = useOverview();
  const { from, to } = usePlace().filter;
  return (
    <Popover name="Time range" active={from !== null || to !== null} label={describe(from, to, timeZone)}>
      <RangeForm />
    </Popover>
  );
}
