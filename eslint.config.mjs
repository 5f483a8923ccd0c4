import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const nodeOnly = {
  regex: '^node:|(^|/)tools/',
  message: 'The shell runs on bare V8. Use sys (src/runtime/os/sys.ts).',
};

/** Imports run one way: main, applets, runtime, lang. */
const above = (folders) => ({
  regex: `^(\\.\\./)+(src/)?(${folders})`,
  message: 'Imports run one way: main -> applets -> runtime -> lang.',
});

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const readOnly = (names) => Object.fromEntries(names.map((name) => [name, 'readonly']));
const browserGlobals = ['window', 'document', 'URLSearchParams'];
const nodeGlobals = ['Buffer', 'console', 'process', 'require', 'setTimeout', 'setInterval', 'URL'];
const absentFromBareV8 = [...nodeGlobals, 'Intl', 'TextDecoder', 'TextEncoder', 'structuredClone'];

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  { linterOptions: { noInlineConfig: true } },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', 450],
      'no-control-regex': 'off', // a shell handles every byte
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/prefer-literal-enum-member': ['error', { allowBitwiseExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts', 'build/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/applets/tools/**'],
    rules: { ...forbid(nodeOnly), 'no-restricted-globals': ['error', ...absentFromBareV8] },
  },
  { files: ['src/runtime/**/*.ts'], rules: forbid(nodeOnly, above('applets/|main\\.ts')) },
  { files: ['src/lang/**/*.ts'], rules: forbid(nodeOnly, above('runtime/|applets/|main\\.ts')) },
  {
    files: ['**/*.mjs', '**/*.cjs'],
    languageOptions: { globals: readOnly(nodeGlobals) },
  },
  { files: ['**/theme/**/*.js'], languageOptions: { globals: readOnly(browserGlobals) } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
