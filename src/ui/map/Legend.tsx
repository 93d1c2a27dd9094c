import type { ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { MEASURES, type Scale } from './scales';

export function Legend({ scale, noun }: { scale: Scale; noun: string }): ReactElement {
  const { title, unit, tick, breaks } = MEASURES[scale.measure];
  if (scale.count === 0)
    return (
      <p className="hint">
        No {noun} have this measure. It needs observed trips{breaks && ' that match the schedule'}.
      </p>
    );
  return (
    <figure className="map-legend" aria-label={`Legend: ${title}`}>
      <div>
        {scale.colors.map((color, at) => (
          <span key={color} style={{ background: color }}>
            {at > 0 && <small>{tick(scale.breaks[at - 1])}</small>}
          </span>
        ))}
      </div>
      <figcaption className="hint">
        {title}
        {unit && `, ${unit}`} · {formatCount(scale.count)} {noun}
      </figcaption>
    </figure>
  );
}
