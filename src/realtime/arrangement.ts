/** The user's corrections to how snapshots were sorted into streams. */
import { groupBy } from '../base/collections';
import { labelOf } from './names';
import { type SnapshotFile, type Stream, streamOf } from './streams';

export type StreamChoice = { action: 'leaveOut' } | { action: 'split' } | { action: 'merge'; into: string };

/** By the name that a stream would otherwise have. The parts of a split stream can be chosen for in turn. */
export type Arrangement = Readonly<Record<string, StreamChoice>>;

const filesOf = <File extends SnapshotFile>(stream: Stream<File>): File[] =>
  stream.snapshots.concat(stream.duplicates.map(({ file }) => file));

const folderOf = ({ path }: SnapshotFile): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
/** Beyond this many parts, a way of splitting has only found that every file is different. */
const MOST_PARTS = 40;

/** Each is a key, and a label for the part with that key. */
const WAYS: [(file: SnapshotFile) => string, (key: string) => string][] = [
  [(file) => file.family, labelOf],
  [folderOf, (folder) => folder.slice(folder.lastIndexOf('/') + 1)],
  [(file) => String(file.holds), () => ''],
  [(file) => file.routes[0] ?? '', (route) => route],
];

/** By the first of these that tells its files apart: their names, their folders, their kinds, their first route. */
function partsOf<File extends SnapshotFile>(stream: Stream<File>): Stream<File>[] {
  const files = filesOf(stream);
  for (const [keyOf, label] of WAYS) {
    const parts = groupBy(files, keyOf);
    if (parts.size < 2 || parts.size > MOST_PARTS) continue;
    return Array.from(parts, ([key, part], at) =>
      streamOf(`${stream.name} / ${at + 1} ${label(key)}`.trim(), part),
    );
  }
  return [stream];
}

export const isSplittable = (files: readonly SnapshotFile[]): boolean =>
  files[0].table === undefined &&
  WAYS.some(([keyOf]) => files.some((file) => keyOf(file) !== keyOf(files[0])));

export function arrange<File extends SnapshotFile>(
  guessed: Stream<File>[],
  arrangement: Arrangement,
): Stream<File>[] {
  const choiceFor = (name: string): StreamChoice | undefined =>
    Object.hasOwn(arrangement, name) ? arrangement[name] : undefined;
  const streams = guessed.flatMap((stream) =>
    choiceFor(stream.name)?.action === 'split' ? partsOf(stream) : [stream],
  );
  const homeOf = ({ name }: Stream<File>): string => {
    const seen = new Set([name]);
    for (let choice = choiceFor(name); choice?.action === 'merge'; choice = choiceFor(name)) {
      const { into } = choice;
      if (seen.has(into) || !streams.some((other) => other.name === into)) break;
      seen.add((name = into));
    }
    return name;
  };
  return [...groupBy(streams, homeOf)]
    .filter(([name]) => choiceFor(name)?.action !== 'leaveOut')
    .map(([name, members]) => (members.length === 1 ? members[0] : streamOf(name, members.flatMap(filesOf))));
}
