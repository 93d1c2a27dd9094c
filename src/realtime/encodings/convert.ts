/** Turns snapshots written as text into protobuf, which is all that the rest of Tripbook reads. */
import type { TextForm } from './detect';
import { encodeFeedMessage } from './encode';
import { parseJsonFeed } from './json';
import { parseTextFormat } from './textFormat';

/** `null` where the text proves to hold no feed. Throws a WireError where it is damaged. */
export function toProtobuf(text: string, form: TextForm): Uint8Array | null {
  const tree = form === 'json' ? parseJsonFeed(text) : parseTextFormat(text);
  return tree && encodeFeedMessage(tree);
}
