import { useEffect, useRef, type ReactElement } from 'react';
import { DEFAULT_SETTINGS, REPAIR_KINDS, REPAIRS, type Settings } from '../../pipeline/api';
import { sentenceCase } from '../common/format';
import { LicensesLink } from '../common/LicensesLink';
import { ZoneField } from './TimeZonePicker';
import { configure, session } from '../state/session';
import { createStore, useStore } from '../state/store';
import './settings.css';

const isOpen = createStore(false);

export const openSettings = (): void => isOpen.set(true);

function settingsIn(form: FormData, modes: string[]): Settings {
  const speeds = modes.map((mode) => [mode, Number(form.get(mode))] as const);
  return {
    ...session.get().settings,
    timeZone: String(form.get('zone')) || null,
    validate: form.has('validate'),
    correctMTrain: form.has('correctMTrain'),
    skippedRepairs: REPAIR_KINDS.filter((kind) => !form.has(`repair-${kind}`)),
    maxIssues: Number(form.get('maxIssues')),
    validationDate: String(form.get('validationDate')) || null,
    country: String(form.get('country')).toUpperCase() || null,
    speedLimits: Object.fromEntries(speeds.filter(([, speed]) => speed > 0)),
  };
}

function Dialog(): ReactElement {
  const { settings, usualSpeeds } = useStore(session);
  const chosenSpeeds: Record<string, number | undefined> = settings.speedLimits;
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      className="settings"
      aria-labelledby="settings-title"
      onClose={() => isOpen.set(false)}
    >
      <form
        method="dialog"
        onSubmit={(event) =>
          configure(settingsIn(new FormData(event.currentTarget), Object.keys(usualSpeeds)))
        }
      >
        <h2 id="settings-title">Settings</h2>
        <label className="check">
          <input type="checkbox" name="validate" defaultChecked={settings.validate} />
          Validate schedules and realtime feeds
        </label>
        <div className="field">
          <label className="field">
            Issues kept for each rule
            <input
              type="number"
              name="maxIssues"
              required
              min={1}
              step={1}
              defaultValue={settings.maxIssues}
            />
          </label>
          <p className="hint">
            Further issues of a schedule are counted but not listed, so totals stay exact.
          </p>
        </div>
        <div className="field">
          <div className="pair">
            <label className="field">
              Judge schedules as of
              <input
                type="date"
                name="validationDate"
                max="9999-12-31"
                defaultValue={settings.validationDate ?? ''}
              />
            </label>
            <label className="field">
              Country code
              <input
                type="text"
                name="country"
                pattern="[A-Za-z]{2}"
                title="Two letters, such as US or FR"
                defaultValue={settings.country ?? ''}
              />
            </label>
          </div>
          <p className="hint">
            Without a day, it is that of the realtime data, or else today; a day holds until you reload. Phone
            numbers are judged by the country, such as US or FR.
          </p>
        </div>
        <fieldset>
          <legend>Top speeds, in km/h</legend>
          <div className="speeds">
            {Object.entries(usualSpeeds).map(([mode, speed]) => (
              <label key={mode} className="field">
                {sentenceCase(mode)}
                <input
                  type="number"
                  name={mode}
                  min={1}
                  step="any"
                  placeholder={String(speed)}
                  defaultValue={chosenSpeeds[mode]}
                />
              </label>
            ))}
          </div>
          <p className="hint">
            Faster travel between two stops is an issue. An empty box uses the speed shown: the default, or
            that of a transport-validator YAML file that you dropped.
          </p>
        </fieldset>
        <details className="field" open={settings.skippedRepairs.length > 0}>
          <summary>Repairs of realtime feeds</summary>
          <p className="hint">
            Each is made only where the evidence is clear, and raises an issue that says what was done.
          </p>
          {REPAIR_KINDS.map((kind) => (
            <label key={kind} className="check">
              <input
                type="checkbox"
                name={`repair-${kind}`}
                defaultChecked={!settings.skippedRepairs.includes(kind)}
              />
              {REPAIRS[kind]}
            </label>
          ))}
        </details>
        <div className="field">
          <label className="check">
            <input type="checkbox" name="correctMTrain" defaultChecked={settings.correctMTrain} />
            Correct New York’s M train platforms
          </label>
          <p className="hint">
            Its feed swaps N and S at stops M11 to M14, M16 and M18. This swaps them back.
          </p>
        </div>
        <ZoneField />
        <p className="hint">
          Settings are remembered in this browser. <LicensesLink />
        </p>
        <footer>
          <button
            type="button"
            className="button quiet"
            onClick={() => {
              configure(DEFAULT_SETTINGS);
              close();
            }}
          >
            Restore defaults
          </button>
          <button type="button" className="button" onClick={close}>
            Cancel
          </button>
          <button className="button primary">Save</button>
        </footer>
      </form>
    </dialog>
  );
}

export function SettingsDialog(): ReactElement | null {
  return useStore(isOpen) ? <Dialog /> : null;
}
