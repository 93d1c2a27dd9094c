/** Writes GTFS-Realtime's messages and enums as data, from the official bindings: `npm run build:spec`. */
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

export const SPEC_PATH = fileURLToPath(new URL('../src/realtime/messages/spec.ts', import.meta.url));

/** The package has no .proto file, but its code and comments give the number and type of every field. */
const BINDINGS = readFileSync(createRequire(import.meta.url).resolve('gtfs-realtime-bindings'), 'utf8');

/** Types go by the last part of their names, which these two share. */
const RENAMED: Record<string, string | undefined> = {
  'transit_realtime.TripDescriptor.ScheduleRelationship': 'TripRelationship',
  'transit_realtime.TripUpdate.StopTimeUpdate.ScheduleRelationship': 'StopRelationship',
};

const shortName = (name: string): string => RENAMED[name] ?? name.replace(/.*\.(I(?=[A-Z]))?/, '');
const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function enums(): object {
  const comments = BINDINGS.matchAll(/@name (\S+)\s+\* @enum(.*?)\*\//gs);
  return Object.fromEntries(
    Array.from(comments, ([, name, comment]) => [
      shortName(name),
      Object.fromEntries(
        Array.from(comment.matchAll(/(\w+)=(\d+)/g), ([, key, value]) => [key, Number(value)]),
      ),
    ]),
  );
}

/** `encoder` writes each field in a line of its own, and `comment` names the types that are no scalars. */
function fieldsOf(comment: string, encoder: string): object {
  const lines = encoder.split('\n').filter((line) => line.includes('/* id '));
  return Object.fromEntries(
    lines.map((line) => {
      const [, name, isList] = /\(message\.(\w+)(\[i\])?/.exec(line)!;
      const [, number, scalar] = /id (\d+).*?\)\.(\w+)\(/.exec(line)!;
      const declared = new RegExp(`(transit_realtime[\\w.]+)\\S* \\[?${name}\\b`).exec(comment)?.[1];
      return [
        snakeCase(name),
        [Number(number), declared ? shortName(declared) : scalar, ...(isList ? ['repeated'] : [])],
      ];
    }),
  );
}

function messages(): object {
  const types = BINDINGS.matchAll(/@interface I(\w+)(.*?)\*\/.*?\1\.encode = (.*?)return writer/gs);
  return Object.fromEntries(
    Array.from(types, ([, name, comment, encoder]) => [name, fieldsOf(comment, encoder)]),
  );
}

export async function specSource(): Promise<string> {
  const source = `/** GTFS-Realtime's enums and messages. \`npm run build:spec\` writes this file: do not edit it. */

    export const SPEC_ENUMS = ${JSON.stringify(enums())} as const;

    export const SPEC_MESSAGES = ${JSON.stringify(messages())} as const;`;
  return format(source, { ...(await resolveConfig(SPEC_PATH)), parser: 'typescript' });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(SPEC_PATH, await specSource());
