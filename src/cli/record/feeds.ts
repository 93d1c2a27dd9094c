/** What `record` was asked to poll. Any argument may be a key in the wrong place, so errors repeat none. */
import { readFileSync } from 'node:fs';
import { type Address, isSameServer, parseHeader } from '../../base/download';
import { parseUrl } from '../../base/url';
import { feedNames } from '../../pipeline/recording/names';
import { causeOf } from '../systemError';

export interface Feed {
  name: string;
  address: Address;
  isSchedule: boolean;
}

const NAMED = /^([\p{L}\p{N}][\p{L}\p{N}_-]*)=(.*)$/su;

/** Windows PowerShell writes UTF-16, behind a byte-order mark. */
const linesOf = (file: Buffer): string[] =>
  file
    .toString(file[0] === 0xff ? 'utf16le' : 'utf8')
    .trim()
    .split(/\s*[\r\n]\s*/);

function headersOf(argument: string): Address['headers'] {
  let lines = [argument];
  try {
    if (argument.startsWith('@')) lines = linesOf(readFileSync(argument.slice(1)));
  } catch (cause) {
    throw new Error(`the file of --header cannot be read: ${causeOf(cause)}`, { cause });
  }
  return lines.map((line) => {
    const header = parseHeader(line);
    if (!header)
      throw new Error('--header takes "Name: value", in quotes and in ASCII, or @FILE of such lines');
    return header;
  });
}

function parse(argument: string, what: string): { name?: string; url: URL } {
  const [, name, address = argument] = NAMED.exec(argument) ?? [];
  const url = parseUrl(address);
  if (!url) throw new Error(`${what} is not a web address, which begins with https:// or http://`);
  return { name, url };
}

export function feedsOf(urls: string[], schedules: string[], headerArguments: string[]): Feed[] {
  const headers = headerArguments.flatMap(headersOf);
  const realtime = urls.map((url, at) => parse(url, `URL ${at + 1}`));
  const all = [...realtime, ...schedules.map((url) => parse(url, 'the value of --schedule'))];
  if (all.length === 0) throw new Error("missing required argument 'URL'");
  if (schedules.length === 1) all[urls.length].name ??= 'schedule';
  const given = all.flatMap(({ name }) => name ?? []);
  if (new Set(given.map((name) => name.toLowerCase())).size < given.length)
    throw new Error('two feeds have the same name');
  const made = feedNames(
    all.flatMap(({ name, url }) => (name ? [] : url)),
    given,
  );
  return all.map(({ name = made.shift()!, url }, at) => {
    // Schedules often lie on another server, which has no business with the feeds' key.
    const isTrusted = realtime.length === 0 || realtime.some((feed) => isSameServer(feed.url, url));
    return { name, address: { url, headers: isTrusted ? headers : [] }, isSchedule: at >= urls.length };
  });
}
