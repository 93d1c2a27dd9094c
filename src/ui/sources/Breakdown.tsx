import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatCount } from '../../base/units';
import { TermBadge } from '../common/Badges';
import type { Term } from '../common/vocabulary';

interface Props<Name extends string> {
  title: string;
  counts: Record<Name, number>;
  terms: Record<Name, Term>;
  link?: (name: Name) => string;
}

/** A total split by kind, with what each kind means. */
export function Breakdown<Name extends string>({ title, counts, terms, link }: Props<Name>): ReactElement {
  const names = Object.keys(terms) as Name[];
  const total = sum(names.map((name) => counts[name]));
  return (
    <section className="card">
      <h2>{title}</h2>
      <div className="share-bar" aria-hidden="true">
        {names.map(
          (name) =>
            counts[name] > 0 && (
              <span key={name} data-tone={terms[name].tone} style={{ flexGrow: counts[name] }} />
            ),
        )}
      </div>
      <table className="plain-table">
        <tbody>
          {names.map((name) => (
            <tr key={name}>
              <th scope="row">
                <TermBadge term={name} />
              </th>
              <td className="muted meaning">{terms[name].meaning}</td>
              <td className="numeric">
                {link && counts[name] > 0 ? (
                  <a href={link(name)}>{formatCount(counts[name])}</a>
                ) : (
                  formatCount(counts[name])
                )}
              </td>
              <td className="numeric muted">
                {total > 0 && `${((100 * counts[name]) / total).toFixed(1)}%`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
