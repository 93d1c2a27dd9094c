/** Prints accuracy as Markdown tables, real recordings first: npm run accuracy -- [real | simulated | style...] [--misses] */
import { parseArgs } from 'node:util';
import { STYLE_NAMES } from '../../src/simulator/options';
import { hasSharedData } from '../../src/testing/sharedData';
import { printReal } from './real';
import { printSimulated } from './simulated';

const { values, positionals } = parseArgs({
  options: { misses: { type: 'boolean' } },
  allowPositionals: true,
});
const choices: readonly string[] = ['real', 'simulated', ...STYLE_NAMES];
const unknown = positionals.find((name) => !choices.includes(name));
if (unknown !== undefined) {
  console.error(`"${unknown}" is none of ${choices.join(', ')}.`);
  process.exit(2);
}

const wants = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
const styles = positionals.filter((name) => name !== 'real' && name !== 'simulated');
if (wants('real') && hasSharedData) await printReal();
if ((wants('simulated') || styles.length > 0) && !(await printSimulated(styles, values.misses ?? false)))
  process.exitCode = 1;
