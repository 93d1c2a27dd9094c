import { useEffect, useEffectEvent, useMemo, useState, type ReactElement } from 'react';
import { plural } from '../../base/units';
import type { TimeSpan } from '../../pipeline/api';
import { vehiclesAt, type Highlight } from '../../pipeline/api/map';
import { readableTime } from '../common/format';
import { Icon } from '../common/Icon';
import { usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { useSource, type MapLibre } from './canvas';
import { coveredSpans } from './coverage';

/** Tracks come two windows at a time, so that play never waits for the next. */
const WINDOW_SECONDS = 600;
const FRAME_MILLISECONDS = 50;
const SPEEDS = [10, 30, 60, 180, 600];

interface Props {
  map: MapLibre;
  span: TimeSpan;
  moment?: Highlight['moment'];
}

export function Replay({ map, span: { from, to }, moment }: Props): ReactElement {
  const { timeZone, streams, logbooks } = useOverview();
  const { filter } = usePlace();
  const [chosen, setChosen] = useState<number | null>(null);
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(60);
  const covered = useMemo(() => coveredSpans(streams, { from, to }, logbooks), [streams, logbooks, from, to]);
  const [longest = { from, to }] = covered.toSorted((a, b) => b.to - b.from - (a.to - a.from));
  const middle = Math.round((longest.from + longest.to) / 2);
  const percent = (at: number): string => `${(100 * (at - from)) / (to - from || 1)}%`;
  const time = Math.min(to, Math.max(from, chosen ?? middle));

  const [followed, setFollowed] = useState<Props['moment']>(null);
  if (moment !== followed) {
    setFollowed(moment);
    if (moment && (time < moment.from || time > moment.to)) setChosen(moment.time);
  }

  const start = Math.floor(time / WINDOW_SECONDS) * WINDOW_SECONDS;
  const { value: tracks, error } = useEngineQuery([filter, start], (engine) =>
    engine.mapTracks(filter, start, start + 2 * WINDOW_SECONDS),
  );
  const vehicles = useMemo(() => vehiclesAt(tracks ?? [], time), [tracks, time]);
  useSource(map, 'vehicles', vehicles);

  const advance = useEffectEvent((seconds: number) => {
    // Play skips outages.
    const next = time + seconds * speed;
    const ahead = covered.find((stretch) => stretch.to > next);
    setChosen(ahead ? Math.max(next, ahead.from) : to);
    if (!ahead) setPlaying(false);
  });
  useEffect(() => {
    if (!playing) return;
    let last = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      advance(Math.min(1, (now - last) / 1000));
      last = now;
    }, FRAME_MILLISECONDS);
    return () => clearInterval(timer);
  }, [playing]);

  const { day, clock } = readableTime(Math.floor(time), timeZone);
  const count = vehicles.features.length;
  const idle = vehicles.features.filter(({ properties }) => properties.idle).length;
  const placed = vehicles.features.filter(({ properties }) => properties.source === 'stops').length;
  const isCovered = covered.some((stretch) => stretch.from <= time && time <= stretch.to);
  const summary = [
    count > 0 || isCovered ? plural(count, 'vehicle') : 'No data at this time',
    idle > 0 && `${idle} on no trip`,
    placed > 0 && (placed === count ? 'placed between stops' : `${placed} without GPS`),
  ];
  return (
    <div className="map-replay" role="group" aria-label="Replay">
      <button
        className="button primary"
        aria-label={playing ? 'Pause' : 'Play'}
        onClick={() => {
          if (time >= to) setChosen(from);
          setPlaying(!playing);
        }}
      >
        <Icon name={playing ? 'pause' : 'play'} />
      </button>
      <time>
        <span className="muted">{day}</span> {clock}
      </time>
      <div className="map-timeline">
        {covered.map((stretch) => (
          <span
            key={stretch.from}
            style={{ left: percent(stretch.from), width: percent(from + stretch.to - stretch.from) }}
          />
        ))}
        <input
          type="range"
          aria-label="Replay time"
          aria-valuetext={`${day} ${clock}`}
          min={from}
          max={to}
          value={Math.floor(time)}
          onChange={(event) => setChosen(Number(event.target.value))}
        />
      </div>
      <select
        aria-label="Replay speed"
        value={speed}
        onChange={(event) => setSpeed(Number(event.target.value))}
      >
        {SPEEDS.map((option) => (
          <option key={option} value={option}>
            {option}×
          </option>
        ))}
      </select>
      <span className="hint">{error ?? summary.filter(Boolean).join(', ')}</span>
    </div>
  );
}
