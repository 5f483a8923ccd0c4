import { quoteJ8 } from '../../../lang/data/quote.ts';
import { builtin, eachOperand, flag, option, usage } from '../../builtins/builtin.ts';
import { writeUnchecked } from '../../process/output.ts';
import { contained, fail } from '../../value/errors.ts';
import { inHashOrder } from '../../value/hash-order.ts';
import { actions } from './actions.ts';
import { completeForExport } from './complete-line.ts';
import { generate } from './generate.ts';
import type { Spec, SpecOption } from './spec.ts';
import {
  completionsOf,
  formatName,
  formatSpec,
  optionNamed,
  optionNames,
  parseSpec,
  specFlags,
  specialNames,
} from './spec.ts';
import { splitAtBreaks } from './words.ts';

const specialFlags = {
  D: flag('-D', 'for commands that have no completion of their own'),
  E: flag('-E', 'for an empty line'),
  I: flag('-I', 'for the name of a command'),
};

function namesOf(switches: Set<string>, operands: string[]): string[] {
  const special = [...specialNames].find(([letter]) => switches.has(letter));
  return special ? [special[1]] : operands;
}

function lookUp(specs: Map<string, Spec>, name: string): Spec {
  return specs.get(name) ?? fail(`${name}: no completion specification`);
}

export const complete = builtin({
  raw: true,
  flags: {
    p: flag('-p', 'print completions as commands'),
    r: flag('-r', 'remove completions'),
    ...specialFlags,
    ...specFlags,
  },
  operands: '[NAME...]',
  undoable: true,
  run({ shell, args }) {
    const { specs } = completionsOf(shell);
    const { spec, switches, operands } = parseSpec(args, 'prDEI');
    const names = namesOf(switches, operands);
    const named = names.length > 0 ? names : inHashOrder(specs.keys(), 512);
    if (switches.has('p') || args.length === 0) {
      return eachOperand(shell, named, (name) =>
        shell.print(formatSpec(name, lookUp(specs, name))),
      );
    }
    shell.separate();
    if (switches.has('r')) {
      // Bash has nothing to complain of until some completion has been defined.
      if (specs.size === 0) return 0;
      return eachOperand(shell, named, (name) => specs.delete(name) || lookUp(specs, name));
    }
    if (names.length === 0) usage('a command name is required');
    for (const name of names) specs.set(name, { ...spec, options: new Set(spec.options) });
    return 0;
  },
});

/** A subshell has jobs of its own, and a completer may change the completion in progress. */
function needsOwnProcess({ actions: wanted, texts }: Spec): boolean {
  const listsJobs = wanted.has('job') || wanted.has('running') || wanted.has('stopped');
  return listsJobs || texts.F !== undefined || texts.C !== undefined;
}

export const compgen = builtin({
  raw: true,
  flags: specFlags,
  operands: '[WORD]',
  undoable: true,
  run({ shell, args }) {
    if (args.length === 0) return 0;
    const { spec, operands } = parseSpec(args, '');
    if (needsOwnProcess(spec)) shell.separate();
    const word = operands.at(0) ?? '';
    const nothing = { previous: '', line: '', point: 0, words: [], argv: [], index: -1, key: 0 };
    let { matches } = contained(() =>
      generate(shell, spec, { ...nothing, command: 'compgen', word }),
    );
    if (matches.length === 0 && spec.options.has('default'))
      matches = actions.file(shell, word, false);
    writeUnchecked(shell, matches.map((match) => `${match}\n`).join(''));
    return matches.length > 0 ? 0 : 1;
  },
});

export const compopt = builtin({
  raw: true,
  flags: { o: option('-o', 'OPTION', 'turn this on; +o turns it off'), ...specialFlags },
  operands: '[NAME...]',
  run({ shell, args }) {
    const { specs, running } = completionsOf(shell);
    const changes = new Map<SpecOption, boolean>();
    const rest = [...args];
    for (let at; (at = rest.findIndex((arg) => /^[-+]o/.test(arg))) >= 0;) {
      const [arg, name = arg.slice(2)] = rest.splice(at, rest[at].length > 2 ? 1 : 2);
      changes.set(optionNamed(name), arg.startsWith('-'));
    }
    const apply = (name: string, options: Set<SpecOption>): void => {
      for (const [key, on] of changes) options[on ? 'add' : 'delete'](key);
      const states = optionNames.map((key) => `${options.has(key) ? '-' : '+'}o ${key}`);
      if (changes.size === 0) shell.print(`compopt ${states.join(' ')} ${formatName(name)}\n`);
    };
    const { switches, operands } = parseSpec(rest, 'DEI');
    const names = namesOf(switches, operands);
    if (names.length > 0) {
      return eachOperand(shell, names, (name) => apply(name, lookUp(specs, name).options));
    }
    const command = shell.vars.get('COMP_WORDS') ?? '';
    apply(command, running ?? fail('not currently executing completion function'));
    return 0;
  },
});

const adjustable = ['cur', 'prev', 'words', 'cword'];

export const compadjust = builtin({
  flags: {
    keep: option('-n', 'CHARS', 'do not split words at these characters'),
    split: flag('-s', 'treat --flag=value as two words, and set split'),
  },
  operands: '[cur] [prev] [words] [cword]',
  run({ shell: { vars }, flags, operands }) {
    const unknown = operands.find((name) => !adjustable.includes(name));
    if (unknown !== undefined) usage(`${unknown}: invalid output variable`);
    const argv = vars.find('COMP_ARGV').value;
    if (argv === undefined) fail('COMP_ARGV is not set; call this from a completion function');
    const kept = (flags.keep ?? '') + (flags.split ? '=' : '');
    const breaks = [':', '='].filter((char) => !kept.includes(char)).join('');
    const words = vars.listOf(argv).flatMap((word) => splitAtBreaks(word, breaks));
    let [cur, prev] = [words.at(-1) ?? '', words.at(-2) ?? ''];
    if (flags.split) {
      const pair = /^(--[^=]*)=(.*)/s.exec(cur);
      if (pair) [, prev, cur] = pair;
      vars.set('split', String(pair !== null));
    }
    const values = { cur, prev, cword: String(words.length - 1) };
    for (const [name, value] of Object.entries(values))
      if (operands.includes(name)) vars.set(name, value);
    if (operands.includes('words')) vars.setArray('words', words);
    return 0;
  },
});

export const compexport = builtin({
  flags: {
    code: option('-c', 'TEXT', 'the text to complete'),
    end: option('--end', 'OFFSET', 'where the cursor is; by default, at the end'),
  },
  run({ shell, flags }) {
    const text = (flags.code ?? usage('-c is required')).slice(0, Number(flags.end ?? Infinity));
    const { start, candidates, arePaths } = completeForExport(shell, text);
    const before = text.slice(0, start).replace(/.*\n/s, '');
    for (const candidate of candidates) {
      shell.print(`${quoteJ8(before + candidate.text + (arePaths ? '' : candidate.suffix))}\n`);
    }
    return 0;
  },
});
