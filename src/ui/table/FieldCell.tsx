import type { ReactElement } from 'react';
import type { FieldInfo } from '../../pipeline/api';
import { linkTo, usePlace } from '../state/navigation';
import { NO_ROWS_CHOSEN } from '../state/place';

/** A zone's outline can run to megabytes, which only its download needs. */
const LONGEST_SHOWN = 2000;

/** A value of a schedule's file. */
export function FieldCell({ field: { type, link }, text }: { field: FieldInfo; text: string }): ReactElement {
  const place = usePlace();
  if (link) {
    return (
      <a
        href={linkTo(place, 'schedule', { ...NO_ROWS_CHOSEN, ...link, id: text })}
        title={`Show ${text} in ${link.file}`}
      >
        {text}
      </a>
    );
  }
  if (type === 'url' && /^https?:\/\/\S+$/i.test(text)) {
    return (
      <a href={text} title={text} target="_blank" rel="noreferrer">
        {text}
      </a>
    );
  }
  const hex = type === 'color' && /^#?([\da-f]{6})$/i.exec(text)?.[1];
  const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return (
    <span title={shown}>
      {hex && <span className="swatch" style={{ background: `#${hex}` }} />}
      {shown}
    </span>
  );
}
