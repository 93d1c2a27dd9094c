/**
 * Compares canonical reports: `npx tsx scripts/compareReports.ts THEIRS OURS`. Both are folders that hold each feed's
 * report.json under the feed's name. It counts each notice code once a feed.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function totalsIn(path: string): Map<string, number> {
  const notices: { code: string; totalNotices: number }[] = JSON.parse(readFileSync(path, 'utf8')).notices;
  return new Map(notices.map(({ code, totalNotices }) => [code, totalNotices]));
}

const [theirFolder, ourFolder] = process.argv.slice(2);
const feeds = readdirSync(theirFolder).filter((name) => name.endsWith('.json'));
let [codes, raised, same, extra] = [0, 0, 0, 0];
for (const feed of feeds) {
  const [theirs, ours] = [theirFolder, ourFolder].map((folder) => totalsIn(join(folder, feed)));
  for (const code of new Set([...theirs.keys(), ...ours.keys()])) {
    codes += Number(theirs.has(code));
    raised += Number(theirs.has(code) && ours.has(code));
    extra += Number(!theirs.has(code));
    if (theirs.get(code) === ours.get(code)) same++;
    else console.log(`${feed}: ${code} is ${theirs.get(code) ?? 0} there, and ${ours.get(code) ?? 0} here`);
  }
}
console.log(
  `${feeds.length} feeds, ${codes} codes: ${raised} raised, ${same} with the same total, and ${extra} more`,
);
