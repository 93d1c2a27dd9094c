/** Web and email addresses, held to the same form as the canonical validator holds them. */
import TOP_LEVEL_DOMAINS from 'tlds' with { type: 'json' };

const KNOWN_ENDINGS = new Set(TOP_LEVEL_DOMAINS);
const LABEL = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N}-]{0,61}[\p{L}\p{M}\p{N}])?$/u;
const URL_PARTS =
  /^(?:https?|ftp):\/\/(?:[\w!$%&'()*+,;=.~:-]+@)?(\[[\da-f:]+\]|[^/?#:]*)(?::(\d*))?(\/[^?#]*)?(?:\?[^#\s]*)?(?:#.*)?$/i;
/** What RFC 3986 allows in a path. Anything else, such as a space or an accent, must be escaped. */
const PATH = /^([\w/:@&=+,.!~*'$;()-]|%[\da-f]{2})*$/i;
const MAILBOX = /^([^\s()<>@,;:\\".[\]]+(\.[^\s()<>@,;:\\".[\]]+)*|"[^"]*")@(.+)$/;
const HIGHEST_PORT = 65_535;

function isDomain(host: string): boolean {
  const labels = host.toLowerCase().replace(/\.$/, '').split('.');
  const ending = labels[labels.length - 1];
  return (
    labels.length > 1 &&
    labels.every((label) => LABEL.test(label)) &&
    (KNOWN_ENDINGS.has(ending) || ending.startsWith('xn--'))
  );
}

const isIpAddress = (host: string): boolean =>
  host.startsWith('[') ||
  (/^\d+(\.\d+){3}$/.test(host) && host.split('.').every((part) => Number(part) < 256));

export function isUrl(text: string): boolean {
  const found = URL_PARTS.exec(text);
  if (!found) return false;
  const [, host, port = '', path = ''] = found;
  const isPath = PATH.test(path) && !path.includes('//') && !/^\/\.\.(\/|$)/.test(path);
  return (isDomain(host) || isIpAddress(host)) && Number(port) <= HIGHEST_PORT && isPath;
}

export function isEmail(text: string): boolean {
  const domain = MAILBOX.exec(text)?.[3];
  return domain !== undefined && !domain.endsWith('.') && isDomain(domain);
}
