import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { dirname, join, relative } from 'node:path';
import typescript from 'typescript-eslint';

const nodeOnly = {
  regex: '^node:|(?<!lang)/tools/',
  message: 'The shell runs on bare V8. Use sys (src/runtime/os/sys.ts).',
};

/** The layers of src/, lowest first. A file imports only from its own layer and those before it. */
const layers = [
  'lang',
  'runtime/os',
  'runtime/value',
  'runtime/utilities',
  'runtime/state',
  'runtime/process',
  'runtime/expand',
  'runtime/interpreter',
  'runtime/jit',
  'runtime/builtins',
  'runtime/ysh',
  'runtime/interactive',
  'runtime/session',
  'applets',
];

const layerOf = (path) => {
  const name = relative(join(import.meta.dirname, 'src'), path);
  const index = layers.findIndex((layer) => name.startsWith(`${layer}/`));
  return index < 0 ? layers.length : index;
};

const noImportUpwards = {
  create: (context) => ({
    'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration'({ source }) {
      if (!source.value.startsWith('.')) return;
      const own = layerOf(context.filename);
      const imported = layerOf(join(dirname(context.filename), source.value));
      if (imported <= own) return;
      const message = `${layers[own]} is below ${layers[imported] ?? 'main.ts'}. Ask for what it needs in its services.`;
      context.report({ node: source, message });
    },
  }),
};

const noModuleState = [
  'Program > VariableDeclaration[kind!="const"]',
  'Program > ExportNamedDeclaration > VariableDeclaration[kind!="const"]',
  'Program > VariableDeclaration > * > NewExpression[callee.name=/Map$|Set$|Cache$/][arguments.length=0]',
].map((selector) => ({ selector, message: 'State belongs to a part of the shell. See perShell.' }));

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
  {
    files: ['src/**/*.ts'],
    plugins: { layers: { rules: { 'no-import-upwards': noImportUpwards } } },
    rules: {
      'layers/no-import-upwards': 'error',
      'no-multi-assign': 'error',
      'no-return-assign': ['error', 'always'],
      'no-sequences': ['error', { allowInParentheses: false }],
    },
  },
  {
    files: ['src/runtime/**/*.ts'],
    // Which code has been loaded, and the addresses of objects, are facts about the process.
    ignores: ['src/runtime/os/deferred.ts', 'src/runtime/value/addresses.ts'],

    rules: { 'no-restricted-syntax': ['error', ...noModuleState] },
  },
  {
    files: ['**/*.mjs', '**/*.cjs'],
    languageOptions: { globals: readOnly(nodeGlobals) },
  },
  { files: ['**/theme/**/*.js'], languageOptions: { globals: readOnly(browserGlobals) } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
