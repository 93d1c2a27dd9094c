import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'src/testing/**'];
const NODE = { group: ['node:*'], message: 'Only cli may know Node.' };
const REACT = { group: ['react', 'react-dom', 'react-dom/*'], message: 'Only ui may know React.' };
const SHELLS = { group: ['**/ui/**', '**/cli/**'], message: 'Nothing imports from ui or cli.' };
const PIPELINE = { group: ['**/pipeline/**'], message: 'Only ui and cli import from pipeline.' };
const CORE = {
  regex: '(^|/)\\.\\./(archive|schedule|realtime|trips|validation|analysis|export|simulator|tables)/',
  message: 'ui and cli reach the rest through pipeline.',
};
const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

export default defineConfig(
  { ignores: ['dist', 'dist-cli', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['{src,workers}/**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: ['error', 'smart'],
    },
  },
  {
    files: ['src/**'],
    ignores: [...TESTS, 'src/ui/**'],
    rules: {
      ...forbid(NODE, REACT, SHELLS, PIPELINE),
      'no-restricted-globals': ['error', 'window', 'document', 'localStorage'],
    },
  },
  // AssemblyScript has true 64-bit integers.
  { files: ['wasm/**'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['src/pipeline/**'], ignores: TESTS, rules: forbid(NODE, REACT, SHELLS) },
  { files: ['src/cli/**'], ignores: TESTS, rules: forbid(REACT, SHELLS, CORE) },
  {
    files: ['src/ui/**'],
    ignores: TESTS,
    extends: [reactHooks.configs.flat.recommended],
    rules: forbid(NODE, CORE),
  },
);
