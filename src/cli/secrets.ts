/** Keeps the keys among the command's arguments out of its messages, whoever words them. */
import { withoutKeys } from '../base/url';

/** With a scheme, or else with a query or a password, as where the scheme was forgotten. */
const ADDRESS = /[a-z]+:\/\/.*|^[^-].*\?.*=.*|^[^-\s/][^\s/]*:\S+@.*/is;
/** Also under a misspelt name, which the parser would repeat with its value. */
const HEADER_OPTION = /^(?:--[\w-]+=|-\w)([\w-]+ *:(?!\/\/).+)/s;

export function hidingKeysIn(given: readonly string[]): (text: string) => string {
  const replacements = given.flatMap((argument) => {
    const [header, address] = [HEADER_OPTION.exec(argument)?.[1], ADDRESS.exec(argument)?.[0]];
    if (header) return [[header, '…']];
    return address ? [[address, withoutKeys(address)]] : [];
  });
  // One address may be the start of another.
  replacements.sort(([a], [b]) => b.length - a.length);
  return (text) => replacements.reduce((rest, [secret, shown]) => rest.split(secret).join(shown), text);
}

export const hideKeys = hidingKeysIn(process.argv.slice(2));
