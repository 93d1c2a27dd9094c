import { useEffect, useEffectEvent, useMemo, useState, type ReactElement } from 'react';
import type { TimeSpan } from '../../pipeline/api';
import { vehiclesAt, type Highlight } from '../../pipeline/mapApi';
import { plural, readableTime } from '../common/format';
import { Icon } from '../common/Icon';
import { usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { useSource, type MapLibre } from './canvas';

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
  const { timeZone, streams } = useOverview();
  const { filter } = usePlace();
  const [chosen, setChosen] = useState<number | null>(null);
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(60);
  // The middle of the whole span may fall between archives, so it opens in the busiest stream's.
  const busiest = streams.reduce((best, stream) => (stream.trips > best.trips ? stream : best));
  const middle = Math.round((Math.max(from, busiest.from) + Math.min(to, busiest.to)) / 2);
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
    setChosen(time + seconds * speed);
    if (time + seconds * speed >= to) setPlaying(false);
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
  const placed = vehicles.features.filter(({ properties }) => properties.source === 'stops').length;
  const origin =
    placed === 0 ? 'from GPS' : placed === count ? 'placed between stops' : `${placed} without GPS`;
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
      <input
        type="range"
        aria-label="Replay time"
        aria-valuetext={`${day} ${clock}`}
        min={from}
        max={to}
        value={Math.floor(time)}
        onChange={(event) => setChosen(Number(event.target.value))}
      />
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
      <span className="hint">{error ?? `${plural(count, 'vehicle')}${count > 0 ? `, ${origin}` : ''}`}</span>
    </div>
  );
}
