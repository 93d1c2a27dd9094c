import type { ReactElement } from 'react';
import { Icon } from '../common/Icon';
import { Popover } from '../common/Popover';
import { configure, session, useOverview } from '../state/session';
import { useStore } from '../state/store';

const SOURCES = {
  setting: 'You chose this zone.',
  data: 'This zone comes from the data.',
  machine: 'The data names no zone, so this is your computer’s.',
};

const zoneLabel = (zone: string): string => zone.replaceAll('_', ' ');

export function ZoneField({ autoFocus }: { autoFocus?: boolean }): ReactElement {
  const { timeZone } = useStore(session).settings;
  return (
    <label className="field">
      Time zone
      <select name="zone" defaultValue={timeZone ?? ''} autoFocus={autoFocus}>
        <option value="">Automatic</option>
        {[...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((zone) => (
          <option key={zone} value={zone}>
            {zoneLabel(zone)}
          </option>
        ))}
      </select>
    </label>
  );
}

function ZoneForm(): ReactElement {
  const { timeZoneSource } = useOverview();
  return (
    <form
      className="stack"
      onSubmit={(event) =>
        configure({ timeZone: String(new FormData(event.currentTarget).get('zone')) || null })
      }
    >
      <ZoneField autoFocus />
      <p className="hint">
        {SOURCES[timeZoneSource]} It applies to local times on the page and in downloads.
      </p>
      <button className="button primary">Apply</button>
    </form>
  );
}

export function TimeZonePicker(): ReactElement {
  const { timeZone } = useOverview();
  const label = (
    <>
      <Icon name="clock" />
      <span className="visually-hidden">Time zone: </span>
      <span className="wide-only">{zoneLabel(timeZone)}</span>
    </>
  );
  return (
    <Popover name="Choose a time zone" label={label} align="end">
      <ZoneForm />
    </Popover>
  );
}
