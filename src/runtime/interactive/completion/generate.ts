/** Runs a completion spec. */

import { compileGlob, escapeGlob } from '../../../lang/pattern/glob.ts';
import { quoting } from '../../../lang/text/message.ts';
import { singleQuote } from '../../../lang/text/quote.ts';
import { expandPathname } from '../../expand/pathname.ts';
import { callFunction } from '../../interpreter/calls.ts';
import { runText } from '../../interpreter/evaluate.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { captureOutput } from '../../process/capture.ts';
import { fail } from '../../value/errors.ts';
import { expandWordList, withVariables } from '../evaluation.ts';
import { actionNames, actions } from './actions.ts';
import { completionsOf, type Spec, type SpecOption } from './spec.ts';
import { unquote } from './words.ts';

/** What a completion function or command is told. */
export interface Question {
  command: string;
  word: string;
  previous: string;
  line: string;
  point: number;
  /** COMP_WORDS, and the same before it was split at COMP_WORDBREAKS. */
  words: string[];
  argv: string[];
  index: number;
  /** The key that asked, or 0 for `compgen`. */
  key: number;
}

export interface Answer {
  matches: string[];
  options: Set<SpecOption>;
  /** The function has loaded another spec, and asks that it be tried. */
  retry: boolean;
}

const RETRY_STATUS = 124;

function variablesOf({ line, point, key }: Question): Record<string, string> {
  return { COMP_LINE: line, COMP_POINT: `${point}`, COMP_KEY: `${key}`, COMP_TYPE: `${key}` };
}

function callCompleter(shell: Shell, name: string, question: Question, answer: Answer): string[] {
  const { vars } = shell;
  const func = shell.commands.func(name) ?? fail(quoting`function '${name}' not found`);
  const { command, word, previous, words, argv, index } = question;
  const lists = { COMP_WORDS: words, COMP_ARGV: argv, COMP_CWORD: `${index}` };
  const status = withVariables(shell, { ...variablesOf(question), ...lists }, false, () =>
    callFunction(shell, func, [command, word, previous], false),
  );
  answer.retry = status === RETRY_STATUS;
  const { value } = vars.find('COMPREPLY');
  const reply = Array.isArray(value)
    ? value.map((item) => vars.textOf(item) ?? '')
    : vars.listOf(value);
  vars.unset(vars.find('COMPREPLY'));
  return reply;
}

function runCompleter(shell: Shell, code: string, question: Question): string[] {
  const args = [question.command, question.word, question.previous].map(singleQuote);
  const { output } = withVariables(shell, variablesOf(question), true, () =>
    captureOutput(shell, () => runText(shell, [code, ...args].join(' '), 1)),
  );
  return output.match(/(?:\\\n|.)+/g) ?? [];
}

function filtered(shell: Shell, matches: string[], filter: string, word: string): string[] {
  const { extglob, nocasematch } = shell.options;
  const keeps = filter.startsWith('!') && !(extglob && filter.startsWith('!('));
  const pattern = filter
    .slice(Number(keeps))
    .replace(/\\.|&/gs, (piece) => (piece === '&' ? escapeGlob(word) : piece));
  const glob = compileGlob(pattern, { extglob, ignoreCase: nocasematch, utf8: shell.locale.utf8 });
  return matches.filter((match) => glob.matches(match) === keeps);
}

export function globMatches({ options, locale }: Shell, pattern: string): string[] {
  return expandPathname(pattern, {
    options,
    utf8: locale.utf8,
    ignore: '',
    compare: locale.compare,
  });
}

export function generate(shell: Shell, spec: Spec, question: Question): Answer {
  const { G, W, F, C, X, P = '', S = '' } = spec.texts;
  const { word } = question;
  const completions = completionsOf(shell);
  const outer = completions.running;
  const typed = outer !== null || question.key !== 0;
  const answer: Answer = { matches: [], options: new Set(spec.options), retry: false };
  const { options } = answer;
  // Listing files makes the whole completion one of file names, even from within `compgen`.
  const paths = (found: string[]): string[] => {
    if (found.length === 0) return found;
    if (outer?.has('filenames') === false)
      shell.inPlace?.onLeaving(() => outer.delete('filenames'));
    (outer ?? options).add('filenames');
    return found;
  };
  if (question.key !== 0) completions.running = options;
  try {
    let matches = actionNames.flatMap((name) => {
      const found = spec.actions.has(name) ? actions[name](shell, word, typed) : [];
      return name === 'file' || name === 'directory' ? paths(found) : found;
    });
    const prefix = unquote(word);
    matches = matches.concat(
      G === undefined ? [] : globMatches(shell, G),
      W === undefined ? [] : expandWordList(shell, W).filter((item) => item.startsWith(prefix)),
      F === undefined ? [] : callCompleter(shell, F, question, answer),
      C === undefined ? [] : runCompleter(shell, C, question),
    );
    if (X) matches = filtered(shell, matches, X, word);
    matches = matches.map((match) => P + match + S);
    if (options.has('plusdirs') || (options.has('dirnames') && matches.length === 0)) {
      matches = matches.concat(paths(actions.directory(shell, word, typed)));
    }
    answer.matches = matches;
    return answer;
  } finally {
    completions.running = outer;
  }
}
