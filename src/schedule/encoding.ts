/** Text that is not UTF-8. A file does not say which code page it is in, so the feed's language decides. */
import { getOrAdd } from '../base/collections';

const LANGUAGES: Record<string, string> = {
  'windows-1250': 'bs cs hr hu pl ro sk sl sq',
  'windows-1251': 'be bg kk mk ru sr uk',
  'windows-1253': 'el',
  'windows-1254': 'az tr',
  'windows-1255': 'he iw',
  'windows-1256': 'ar fa ur',
  'windows-1257': 'et lt lv',
  'windows-874': 'th',
  shift_jis: 'ja',
  'euc-kr': 'ko',
  big5: 'zh-tw zh-hk zh-hant',
  gb18030: 'zh',
};

export function codePageFor(language: string): string {
  const tag = `${language.toLowerCase()}-`;
  const speaks = (page: string): boolean =>
    LANGUAGES[page].split(' ').some((prefix) => tag.startsWith(`${prefix}-`));
  return Object.keys(LANGUAGES).find(speaks) ?? 'windows-1252';
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const decoders = new Map<string, TextDecoder>();

export function isUtf8(bytes: Uint8Array): boolean {
  // A replacement character that is really in the file is three bytes that start with 0xef.
  const text = utf8.decode(bytes);
  return !text.includes('\ufffd') || new TextEncoder().encode(text).every((byte, at) => byte === bytes[at]);
}

/** Files are often patched together, so a value that is valid UTF-8 is taken as that. */
export function decodeLegacy(bytes: Uint8Array, codePage: string): string {
  return (isUtf8(bytes) ? utf8 : getOrAdd(decoders, codePage, () => new TextDecoder(codePage))).decode(bytes);
}

/** From a byte-order mark, else from where the zeros of ASCII letters fall. */
export function utf16Order(head: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (
    (head[0] === 0xff && head[1] === 0xfe) ||
    (head[0] > 0 && head[1] === 0 && head[2] > 0 && head[3] === 0)
  )
    return 'utf-16le';
  return (head[0] === 0xfe && head[1] === 0xff) ||
    (head[0] === 0 && head[1] > 0 && head[2] === 0 && head[3] > 0)
    ? 'utf-16be'
    : null;
}

/** A whole small file, in UTF-8 or UTF-16. */
export async function textOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return new TextDecoder(utf16Order(bytes) ?? 'utf-8').decode(bytes);
}
