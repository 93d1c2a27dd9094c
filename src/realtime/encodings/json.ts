/** Finds the FeedMessage in a JSON document. */
import { messageOf } from '../../base/errors';
import { WireError } from '../wire';
import { isTree, plainName, type Tree } from './encode';
import { placeIn } from './place';

const DEEPEST_WRAPPING = 3;
const ENTITY_KINDS = /^(tripupdate|vehicle|alert|shape|stop|tripmodifications)$/;

const hasKey = (value: unknown, names: RegExp): boolean =>
  isTree(value) && Object.keys(value).some((key) => names.test(plainName(key)));

function isFeed(tree: Tree): boolean {
  return Object.entries(tree).some(([key, value]) => {
    const name = plainName(key);
    if (name === 'header') return hasKey(value, /^(gtfsrealtimeversion|incrementality)$/);
    if (name !== 'entity' && name !== 'entities') return false;
    if (Array.isArray(value) && value.length === 0) return hasKey(tree, /^header$/);
    return [value].flat().some((entity) => hasKey(entity, ENTITY_KINDS));
  });
}

function feedsIn(value: unknown, depth: number): Tree[] {
  if (isTree(value) && isFeed(value)) return [value];
  if (typeof value !== 'object' || value === null || depth === DEEPEST_WRAPPING) return [];
  return Object.values(value).flatMap((inner) => feedsIn(inner, depth + 1));
}

/** Browsers word their errors differently, and not all give a position. */
function syntaxError(text: string, message: string): WireError {
  const position = Number(/position (\d+)/.exec(message)?.[1]);
  const end = text.trimEnd().length;
  if (position >= end || /end of (JSON|data)|EOF/i.test(message))
    return new WireError('truncated', `its JSON ends early, at ${placeIn(text, end)}`);
  const cause = message.replace(/( in JSON)? at position.*| is not valid JSON/s, '');
  const place = Number.isNaN(position) ? '' : ` at ${placeIn(text, position)}`;
  return new WireError(
    /after JSON/.test(message) ? 'trailing' : 'malformed',
    `its JSON is broken${place} (${cause})`,
  );
}

/** `null` for JSON that holds no feed. */
export function parseJsonFeed(text: string): Tree | null {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, messageOf(error));
  }
  const feeds = feedsIn(document, 0);
  if (feeds.length > 1)
    throw new WireError('malformed', `it holds ${feeds.length} snapshots, and a file may hold only one`);
  return feeds[0] ?? null;
}
