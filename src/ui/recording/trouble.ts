/** Why a feed cannot be recorded, and what to do about it. */
import { type Address, Refused, Unreachable } from '../../base/download';
import { messageOf } from '../../base/errors';
import { formatDuration } from '../../base/time';
import { withoutKeys } from '../../base/url';
import { WrongContent } from '../../pipeline/recording/content';

export interface Trouble {
  text: string;
  /** What can record the feed where the page cannot. Keys are left as an ellipsis. */
  command?: string;
  /** Whether a header might help. */
  wantsKey?: boolean;
}

const TOO_MANY_REQUESTS = 429;
const KEY_STATUSES = [401, 403];
/** The feed's own request has just failed at once, so this one should not take long either. */
const PROBE_MS = 5000;

export function commandFor({ url, headers }: Address, every: number): string {
  const address = withoutKeys(url.href).replace('://', url.username || url.password ? '://…@' : '://');
  const quoted = (text: string): string =>
    `"${text.replace(/["$`\\!]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}"`;
  const options = headers.map(([name]) => ` --header ${quoted(`${name}: …`)}`).join('');
  return `tripbook record ${quoted(address + (url.search ? '?…' : ''))} --out recording --every ${every}${options}`;
}

/** A page may send a request whose answer it cannot read. If that arrives, the server is up and CORS is the cause. */
function isServerUp(url: URL): Promise<boolean> {
  const init = {
    method: 'HEAD',
    mode: 'no-cors',
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
  } as const;
  return fetch(withoutKeys(url.href), { ...init, signal: AbortSignal.timeout(PROBE_MS) }).then(
    () => true,
    () => false,
  );
}

/** Whether a feed that has never answered well is not worth asking again. */
export const isHopeless = (failure: unknown): boolean =>
  failure instanceof WrongContent ||
  failure instanceof Unreachable ||
  (failure instanceof Refused && failure.status < 500 && failure.status !== TOO_MANY_REQUESTS);

export async function whyHopeless(failure: unknown, address: Address, every: number): Promise<Trouble> {
  const { host } = address.url;
  const text = `${host} cannot be recorded: ${messageOf(failure)}.`;
  if (failure instanceof Refused) return { text, wantsKey: KEY_STATUSES.includes(failure.status) };
  if (!(failure instanceof Unreachable)) return { text };
  return {
    text: (await isServerUp(address.url))
      ? `${host} does not let other sites read this feed (CORS), so no web page can record it. The command can:`
      : `${host} cannot be reached, or keeps web pages out (CORS). If it is up, the command can record it:`,
    command: commandFor(address, every),
  };
}

export const passingTrouble = (failure: unknown, wait: number): string =>
  `${messageOf(failure)}. Trying again in ${formatDuration(wait)}.`;
