/** What `complete` records for a command, and how its flags are read and printed. */

import { singleQuote } from '../../../lang/text/quote.ts';
import { flag, option, unknownFlag, usage } from '../../builtins/builtin.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import { type ActionName, actionNames } from './actions.ts';

export const optionNames = [
  'bashdefault',
  'default',
  'dirnames',
  'filenames',
  'noquote',
  'nosort',
  'nospace',
  'plusdirs',
] as const;
export type SpecOption = (typeof optionNames)[number];

/** In the order in which they are printed. */
const textFlags = {
  G: option('-G', 'GLOB', 'the files that match this pattern'),
  W: option('-W', 'WORDS', 'these words, once they are split and expanded'),
  P: option('-P', 'PREFIX', 'put this before each match'),
  S: option('-S', 'SUFFIX', 'put this after each match'),
  X: option('-X', 'GLOB', 'drop the matches of this pattern, or with ! all others'),
  C: option('-C', 'COMMAND', 'the lines that this command prints'),
  F: option('-F', 'FUNCTION', 'what this function puts in COMPREPLY'),
};
type TextLetter = keyof typeof textFlags;
const textLetters = Object.keys(textFlags) as TextLetter[];

const actionLetters = new Map<string, ActionName>([
  ['a', 'alias'],
  ['b', 'builtin'],
  ['c', 'command'],
  ['d', 'directory'],
  ['e', 'export'],
  ['f', 'file'],
  ['g', 'group'],
  ['j', 'job'],
  ['k', 'keyword'],
  ['s', 'service'],
  ['u', 'user'],
  ['v', 'variable'],
]);

export const specFlags = {
  ...Object.fromEntries(
    [...actionLetters].map(([letter, name]) => [
      name,
      flag(`-${letter}`, `the same as -A ${name}`),
    ]),
  ),
  A: option('-A', 'ACTION', 'names of one kind, such as function, signal or hostname'),
  o: option('-o', 'OPTION', optionNames.join(', ')),
  ...textFlags,
};

export interface Spec {
  actions: Set<ActionName>;
  options: Set<SpecOption>;
  texts: Partial<Record<TextLetter, string>>;
}

/** The names under which the specs of `-D`, `-E` and `-I` are kept. Scripts know them too. */
export const specialNames = new Map([
  ['D', '_DefaultCmD_'],
  ['E', '_EmptycmD_'],
  ['I', '_InitialWorD_'],
]);

export interface Completions {
  readonly specs: Map<string, Spec>;
  /** The options of the completion that is under way, which `compopt` changes. */
  running: Set<SpecOption> | null;
}

export const completionsOf = perShell((): Completions => ({ specs: new Map(), running: null }));

export function optionNamed(name: string): SpecOption {
  return optionNames.find((known) => known === name) ?? usage(`${name}: invalid option name`);
}

export interface ParsedSpec {
  spec: Spec;
  /** Those of `extraLetters` that were given. */
  switches: Set<string>;
  operands: string[];
}

/** `-A` and `-o` may be repeated, which the common flag reader does not allow. */
export function parseSpec(args: string[], extraLetters: string): ParsedSpec {
  const spec: Spec = { actions: new Set(), options: new Set(), texts: {} };
  const switches = new Set<string>();
  const operands = [...args];
  while (/^-./.test(operands[0] ?? '')) {
    const arg = operands.shift() ?? '';
    if (arg === '--') break;
    for (let at = 1; at < arg.length; at++) {
      const letter = arg[at];
      const action = actionLetters.get(letter);
      const text = textLetters.find((known) => known === letter);
      if (action) spec.actions.add(action);
      else if (extraLetters.includes(letter)) switches.add(letter);
      else if (!text && letter !== 'A' && letter !== 'o') unknownFlag(`-${letter}`);
      else {
        const value =
          (arg.slice(at + 1) || operands.shift()) ??
          usage(`-${letter}: option requires an argument`);
        if (text) spec.texts[text] = value;
        else if (letter === 'o') spec.options.add(optionNamed(value));
        else spec.actions.add(actionNamed(value));
        break;
      }
    }
  }
  return { spec, switches, operands };
}

function actionNamed(name: string): ActionName {
  return actionNames.find((known) => known === name) ?? usage(`${name}: invalid action name`);
}

export function formatName(name: string): string {
  const special = [...specialNames].find(([, known]) => known === name);
  if (special) return `-${special[0]}`;
  return /^[\w%+,./:=@-]+$/.test(name) ? name : singleQuote(name);
}

export function formatSpec(name: string, { actions, options, texts }: Spec): string {
  const lettered = [...actionLetters].filter(([, action]) => actions.has(action));
  const named = [...actions].filter((action) => !lettered.some(([, known]) => known === action));
  const words = [
    ...optionNames.filter((known) => options.has(known)).map((known) => `-o ${known}`),
    ...lettered.map(([letter]) => `-${letter}`),
    ...named.sort().map((action) => `-A ${action}`),
    ...textLetters.flatMap((letter) => {
      const text = texts[letter];
      return text === undefined ? [] : `-${letter} ${letter === 'F' ? text : singleQuote(text)}`;
    }),
  ];
  return `${['complete', ...words, formatName(name)].join(' ')}\n`;
}
