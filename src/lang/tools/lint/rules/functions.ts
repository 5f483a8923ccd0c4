/** Functions and aliases that cannot work as they are used. */

import { asAssignment } from '../../../syntax/assignment.ts';
import { walk } from '../../../syntax/walk.ts';
import type { Word } from '../../../syntax/words.ts';
import { constantText, flatParts, splitArguments } from '../../analysis/invocation.ts';
import type { Rule } from '../rule.ts';
import { commonPrograms, isOneField } from '../shapes.ts';

const launchers = ['sudo', 'xargs', 'nohup', 'timeout', 'nice', 'env', 'find', 'ssh'];

/** The word that names the program that a launcher runs. */
function launchedBy(name: string, args: Word[]): Word | undefined {
  if (name === 'find')
    return args.find((_, at) => at > 0 && /^-exec(dir)?$/.test(constantText(args[at - 1]) ?? ''));
  if (name === 'ssh') return splitArguments(args, 'bcDeEFiJlLmoOpRSW').operands.at(1);
  const operands = splitArguments(
    args,
    name === 'sudo' ? 'ugCDhpRT' : 'adEILnPsku',
  ).operands.filter((word) => asAssignment(word) === null);
  return operands.at(name === 'timeout' ? 1 : 0);
}

const endlessRecursion: Rule = {
  name: 'endless-recursion',
  severity: 'error',
  only: 'shell',
  reason: 'A function that wraps a program of the same name calls itself, not the program.',
  example: ['grep() { grep -n "$@"; }', 'grep() { command grep -n "$@"; }'],
  shellcheck: [2264],
  check(subject, report) {
    for (const { name, body } of subject.all('function')) {
      for (const step of body.kind === 'group' || body.kind === 'subshell'
        ? body.body.commands
        : []) {
        const first =
          step.kind === 'pipeline'
            ? step.stages[0]
            : step.kind === 'and-or'
              ? step.commands[0]
              : step;
        if (
          first?.kind === 'simple' &&
          first.words.length > 0 &&
          subject.text(first.words[0]) === subject.text(name)
        ) {
          report(first.words[0], 'this function calls itself without end', {
            hint: 'put command before it',
          });
        }
        // A step that may leave, or define the function anew, may end the recursion.
        if (
          step.kind !== 'simple' ||
          /\b(return|exit|exec|unset|eval|source)\b|^\. /.test(subject.text(step))
        )
          break;
      }
    }
  },
};

const notAProgram: Rule = {
  name: 'not-a-program',
  severity: 'warning',
  only: 'shell',
  reason:
    "`sudo`, `xargs` and their like start programs. They cannot run the script's functions, " +
    'nor builtins such as `cd`. And `su` with no command does not apply to the lines after ' +
    'it.',
  example: ['sudo cd /root', "sudo sh -c 'cd /root && ls'"],
  shellcheck: [2032, 2033, 2117, 2232],
  check(subject, report) {
    for (const { name, args } of subject.standardCalls(...launchers)) {
      const word = launchedBy(name, args);
      const program = (word && constantText(word)) ?? '';
      // A function may wrap a program of its own name.
      const callee = subject.symbols.command(program);
      const isFunction =
        callee !== null &&
        !subject.text(callee.body).includes(program) &&
        !commonPrograms.test(program);
      if (
        word &&
        (isFunction ||
          (name !== 'ssh' &&
            /^(cd|source|\.|export|eval|alias|umask|ulimit|exit|read|set|unset)$/.test(program)))
      ) {
        report(word, `${name} cannot run this, as it is no program`);
      }
    }
    for (const { node, args } of subject.standardCalls('su')) {
      const hasCommand =
        args.length > 2 ||
        node.redirects.length > 0 ||
        args.some((word) => /^-\w*c|^--command/.test(subject.text(word)) || !isOneField(word));
      if (!hasCommand && subject.sibling(node, 1) !== undefined)
        report(node, 'the next lines run only after this shell has ended', { hint: 'use su -c' });
    }
  },
};

const missingArguments: Rule = {
  name: 'missing-arguments',
  severity: 'warning',
  only: 'shell',
  reason:
    'The function reads its arguments, but no call gives it any. In a function, `$1` is not ' +
    "the script's argument.",
  example: [
    '#!/bin/sh\ngreet() { echo "hi $1"; }\ngreet',
    '#!/bin/sh\ngreet() { echo "hi $1"; }\ngreet "$1"',
  ],
  shellcheck: [2119, 2120],
  check(subject, report) {
    if (!subject.script.source.text.startsWith('#!')) return;
    for (const { name, body } of subject.all('function')) {
      const calls = subject.calls(subject.text(name));
      // A function that tests its arguments, or sets its own, can do without.
      const isOptional = /\$#|\bset\s|\$\{[1-9]:?[-+=]|(\[|test|case)\s.*\$\{?[1-9]|\(\)/.test(
        subject.text(body),
      );
      if (
        isOptional ||
        calls.length === 0 ||
        subject.symbols.isMentioned(subject.text(name)) ||
        calls.some(({ args }) => args.length > 0)
      )
        continue;
      const read: string[] = [];
      walk(body, (node) => {
        if (node.kind === 'param' && /^[1-9]$/.test(node.name)) read.push(node.name);
      });
      if (read.length > 0)
        report(name, `this function reads $${read[0]}, but is never given arguments`);
    }
  },
};

const earlyAlias: Rule = {
  name: 'early-alias',
  severity: 'warning',
  only: 'shell',
  reason:
    'An alias applies only to commands that are read after it is defined, and a function or a ' +
    'line is read whole. A substitution in double quotes runs once, when the alias is ' +
    'defined.',
  example: ['alias now="echo $(date)"', "alias now='echo $(date)'"],
  shellcheck: [2139, 2262, 2263],
  check(subject, report) {
    for (const { node, args } of subject.calls('alias')) {
      const unit = subject.ancestors(node).at(-2) ?? node;
      const end = subject.script.source.lineSpan(unit.end).end;
      for (const word of args.filter((arg) => subject.text(arg).includes('='))) {
        const early = flatParts(word).find(
          (part) =>
            part.kind === 'command-sub' ||
            (part.kind === 'param' && /^(PWD|RANDOM|[?@*1-9])$/.test(part.name)),
        );
        if (early !== undefined)
          report(early, 'this is expanded now, not when the alias is used', {
            hint: 'use single quotes',
          });
        const name = asAssignment(word)?.name;
        const use =
          name === undefined
            ? undefined
            : subject
                .calls(name)
                .find((call) => call.node.start > node.end && call.node.start < end);
        if (use !== undefined)
          report(use.nameWord, 'this was read before the alias was defined', {
            hint: 'use a function',
          });
      }
    }
  },
};

export const functionRules = [endlessRecursion, notAProgram, missingArguments, earlyAlias];
