import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { layoutRules } from './scripts/layout/rules.js';

/**
 * The order of each folder's subfolders: one imports only from those before it. Those in one inner list stand side
 * by side, and do not import each other. In any other folder the order is free, so long as there is no circle.
 */
// prettier-ignore
const ORDER = {
  src: [
    'base', 'tables', 'archive', 'workspace', 'schedule', 'realtime', 'trails', 'trips', 'logbooks', 'validation',
    'analysis', 'export', 'simulator', 'pipeline', ['ui', 'cli'],
  ],
  'src/trips': ['repairs', 'streams', 'identity', 'matching', 'paths', 'events', 'detours', 'calls', 'motion', 'jobs'],
  'src/pipeline': ['api', 'pool', 'ingest', 'results', 'queries', 'recording'],
};
/** A longer listing no longer tells the folder's story. Tests are not counted. */
const MOST_FILES = 25;

const TESTS = ['**/*.test.ts', 'src/testing/**'];
const NODE = { group: ['node:*'], message: 'Only cli may know Node.' };
const REACT = { group: ['react', 'react-dom', 'react-dom/*'], message: 'Only ui may know React.' };
const CORE = {
  regex:
    '(^|/)\\.\\./(archive|workspace|schedule|realtime|trails|trips|logbooks|validation|analysis|export|simulator|tables)/',
  message: 'ui and cli reach the rest through pipeline.',
};
const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

export default defineConfig(
  { ignores: ['dist', 'dist-cli', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['public/*.js'],
    languageOptions: { ecmaVersion: 5, sourceType: 'script', globals: globals.browser },
  },
  {
    files: ['{src,workers}/**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: ['error', 'smart'],
      'no-restricted-properties': [
        'error',
        ...['canParse', 'parse'].map((property) => ({
          object: 'URL',
          property,
          message: 'Safari 16 lacks it: use parseUrl.',
        })),
      ],
    },
  },
  {
    files: ['src/**'],
    ignores: [...TESTS, 'src/ui/**'],
    rules: {
      ...forbid(NODE, REACT),
      'no-restricted-globals': ['error', 'window', 'document', 'localStorage'],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: TESTS,
    plugins: { layout: layoutRules(import.meta.dirname) },
    rules: {
      'layout/order': ['error', ORDER],
      'layout/no-circles': ['error', Object.keys(ORDER)],
      'layout/folder-size': ['error', MOST_FILES],
    },
  },
  // AssemblyScript has true 64-bit integers.
  { files: ['wasm/**'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['src/cli/**'], ignores: TESTS, rules: forbid(REACT, CORE) },
  {
    files: ['src/ui/**'],
    ignores: TESTS,
    extends: [reactHooks.configs.flat.recommended],
    rules: forbid(NODE, CORE),
  },
);
