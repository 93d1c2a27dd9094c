/** transport-validator's YAML file of custom rules, with lines such as `max_bus_speed: 90`. */
import { MODES } from '../../schedule/routeTypes';
import type { SpeedLimits } from './check';

const MODE_BY_KEY = new Map(MODES.map((mode) => [`max_${mode}_speed`, mode]));

/** True also where a key is misspelt or a value wrong, so that parsing can say so. */
export function looksLikeCustomRules(text: string): boolean {
  return /^[\ufeff \t{]*["']?max_\w+_speed["']?[ \t]*[:=]/im.test(text);
}

/** Throws an error that names the line and the cause. */
export async function parseCustomRules(text: string): Promise<SpeedLimits> {
  const { isAlias, isMap, isNode, isScalar, LineCounter, parseDocument } = await import('yaml');
  const lineCounter = new LineCounter();
  const document = parseDocument(
    text
      .replace(/^\ufeff/, '')
      .replace(/\r\n?/g, '\n')
      .replaceAll('\u00a0', ' '),
    {
      lineCounter,
      prettyErrors: false,
    },
  );
  const fault = (offset: number | undefined, cause: string): Error =>
    new Error(`Line ${lineCounter.linePos(offset ?? 0).line}: ${cause}`);

  const [error] = document.errors;
  if (error) throw fault(error.pos[0], `this is not valid YAML. ${error.message}.`);
  const { contents } = document;
  if (contents === null || (isScalar(contents) && contents.value === null)) return {};
  if (!isMap(contents)) throw fault(contents.range[0], 'expected lines such as "max_bus_speed: 90".');

  const limits: SpeedLimits = {};
  for (const { key, value } of contents.items) {
    const offset = isNode(key) ? key.range[0] : undefined;
    const name = String(key);
    const mode = MODE_BY_KEY.get(name);
    if (!mode)
      throw fault(offset, `"${name}" is not a rule. The rules are ${[...MODE_BY_KEY.keys()].join(', ')}.`);
    const node = isAlias(value) ? value.resolve(document) : value;
    const given = isScalar(node) ? node.value : node;
    if (given === null) continue;
    const speed = typeof given === 'string' ? Number(given) : given;
    if (typeof speed !== 'number' || !(speed > 0))
      throw fault(offset, `${name} must be a number of km/h above 0, not "${String(given)}".`);
    limits[mode] = speed;
  }
  return limits;
}
