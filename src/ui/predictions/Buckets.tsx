import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { BUCKETS, type Tally, VERDICTS } from '../../pipeline/api/predictions';
import { percent, VerdictBar, VerdictName } from './Verdicts';

export const bucketTitle = (name: string): string => `${name.replace('-', '–')} min`;

export function Buckets({ buckets }: { buckets: Tally[] }): ReactElement {
  return (
    <section className="card prediction-buckets">
      <h2>By how far away the vehicle was</h2>
      <p className="hint">The score is the mean of the four.</p>
      <table className="plain-table">
        <thead>
          <tr>
            <th>Away</th>
            {VERDICTS.map((verdict) => (
              <th key={verdict} className="numeric">
                <VerdictName verdict={verdict} />
              </th>
            ))}
          </tr>
        </thead>
        {BUCKETS.map(({ name, early, late }, at) => {
          const shares = VERDICTS.map((verdict) => (100 * buckets[at][verdict]) / buckets[at].predictions);
          return (
            <tbody key={name}>
              <tr>
                <th scope="rowgroup">{bucketTitle(name)}</th>
                {VERDICTS.map((verdict, place) => (
                  <td key={verdict} className={`numeric ${verdict}`}>
                    {percent(shares[place])}
                  </td>
                ))}
              </tr>
              <tr>
                <td colSpan={1 + VERDICTS.length}>
                  <VerdictBar shares={shares} />
                  <p className="hint">
                    <span>
                      Allows {early} s early to {late} s late
                    </span>
                    <span>{plural(buckets[at].predictions, 'prediction')}</span>
                  </p>
                </td>
              </tr>
            </tbody>
          );
        })}
      </table>
    </section>
  );
}
