/** Words that end up as the name of a command by mistake. */

import { constantText } from '../../analysis/invocation.ts';
import type { Rule } from '../rule.ts';
import { bareText, isCondition, onlyPart } from '../shapes.ts';

/** What a name that no program has looks like, and how it probably came about. */
const oddNames: [name: RegExp, message: string][] = [
  [
    /^--?[a-zA-Z]/,
    'this flag is run as a command; the line before may lack a \\, or this may be a test without [ ]',
  ],
  [/^(\/\/|\/\*)/, 'this is run as a command; a comment starts with #'],
  [
    /^(If|Then|Else|Elif|Fi|For|While|Do|Done|Case|Esac|IF|THEN|ELSE|FI|DO|DONE|elseif|elsif)$/,
    'this is no keyword, so it is run as a command',
  ],
  [/^$/, 'the name of this command is empty'],
  [/.\/$/, 'a directory cannot be run'],
  [/[\t\n]/, 'the name of this command holds a tab or a line break'],
  [/\w[.,;'"}\]]$|^,$/, 'the name of this command ends in punctuation'],
];

const oddCommand: Rule = {
  name: 'odd-command',
  severity: 'error',
  only: 'shell',
  reason:
    'No program has a name like this. It is a flag, a comment, a keyword or a pattern that ' +
    'the shell takes for a command.',
  example: ['tar -c src\n  -f src.tar', 'tar -c src \\\n  -f src.tar'],
  shellcheck: [1081, 1127, 1131, 2083, 2204, 2205, 2211, 2215, 2286, 2287, 2288, 2289],
  check(subject, report) {
    for (const { name, nameWord } of subject.calls()) {
      const message = oddNames.find(([pattern]) => pattern.test(name))?.[1];
      if (message !== undefined && !subject.defines(name)) report(nameWord, message);
      else if (/[*?]/.test(bareText(nameWord)) && /\w/.test(name) && !subject.defines(name))
        report(nameWord, 'this pattern is run as a command');
    }
    for (const { body } of subject.all('subshell')) {
      const [only] = body.commands;
      if (
        only?.kind !== 'simple' ||
        only.words.length !== 3 ||
        /^\D/.test(constantText(only.words[0]) ?? '')
      )
        continue;
      if (/^(-(eq|ne|lt|le|gt|ge)|[=!]?=)$/.test(subject.text(only.words[1])))
        report(only, 'parentheses make a subshell, not a test', { hint: 'use [ ]' });
    }
  },
};

const outputAsCommand: Rule = {
  name: 'output-as-command',
  severity: 'warning',
  only: 'shell',
  reason: 'A substitution on its own runs what it gives as a command.',
  example: ['if $(grep -q x list); then echo found; fi', 'if grep -q x list; then echo found; fi'],
  shellcheck: [2084, 2091, 2092],
  check(subject, report) {
    for (const node of subject.all('simple')) {
      const { words } = node;
      const part = words.length === 1 ? onlyPart(words[0]) : undefined;
      if (part?.kind === 'arith-sub')
        report(part, 'the number is run as a command', { hint: 'remove the $' });
      if (part?.kind !== 'command-sub') continue;
      // `$(command -v tool)` means to run what it finds, unless it is there to be tested.
      const isLookUp = /^\W+(which|command -v|type -[pP])\s/.test(subject.text(part));
      if (isLookUp && !isCondition(subject, node)) continue;
      report(part, 'the output of this is run as a command', {
        hint: 'remove the substitution around it',
      });
    }
  },
};

export const commandNameRules = [oddCommand, outputAsCommand];
