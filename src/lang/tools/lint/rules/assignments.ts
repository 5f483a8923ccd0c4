/** Assignments that do something else than they seem to. */

import { asAssignment } from '../../../syntax/assignment.ts';
import type { Simple } from '../../../syntax/commands.ts';
import { replace } from '../../../text/edits.ts';
import { constantText, declarers, flatParts, splitArguments } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import type { Report, Rule, Subject } from '../rule.ts';
import { assignmentsOf, bareText, commonPrograms, onlyPart } from '../shapes.ts';

function checkCommandWords(subject: Subject, { words }: Simple, report: Report): void {
  const [first, second = ''] = words.slice(0, 2).map((word) => subject.text(word));
  if (/^\$(\w+|\{\w+\})\+?=/.test(first)) {
    report(words[0], 'this runs a command', { hint: 'remove the $ to assign' });
  } else if (/^([\w.-]*|\w+\$[\w{}]+)=/.test(first)) {
    report(words[0], 'this runs a command, as what is before the = is no name');
  } else if (
    /^[A-Za-z_]\w*$/.test(first) &&
    /^(\+?=|==)$|^\+?=[^=]/.test(second) &&
    words.length <= 3
  ) {
    if (
      /^(echo|printf|test|tr|expr|grep)$/.test(first) ||
      declarers.has(first) ||
      subject.defines(first)
    )
      return;
    const edits =
      second === '=' && words.length === 3
        ? [replace({ start: words[0].end, end: words[2].start }, '=')]
        : undefined;
    report(words[1], `this runs the command '${first}'`, {
      hint: 'remove the blanks to assign',
      edits,
    });
  }
}

const malformedAssignment: Rule = {
  name: 'malformed-assignment',
  severity: 'error',
  only: 'shell',
  reason:
    'With a blank beside the `=`, or a `$` before the name, the line runs a command. `set` ' +
    'does not assign.',
  example: ['name = value', 'name=value'],
  shellcheck: [
    1007, 1066, 1067, 1068, 1097, 2121, 2270, 2271, 2272, 2273, 2274, 2275, 2276, 2277, 2278, 2279,
    2280, 2281, 2282, 2283, 2284, 2285, 2290,
  ],
  check(subject, report) {
    for (const node of subject.all('simple')) {
      const { assignments, words } = node;
      if (words.length > 0) checkCommandWords(subject, node, report);
      const last = assignments.at(-1);
      if (last === undefined) continue;
      // `IFS= read` and `LANG= sort` empty a variable of the environment for one command.
      if (words.length > 0 && last.value.start === last.value.end && /[a-z]/.test(last.name)) {
        report(last, `this empties '${last.name}' and runs what follows`, {
          hint: 'remove the blank after =',
        });
      }
      if (/^=[^=]/.test(subject.text(last.value)))
        report(last, 'the second = is part of the value');
    }
    for (const { args } of subject.calls(...declarers)) {
      const stray = args.find((word) => /^\+?=/.test(subject.text(word)));
      if (stray !== undefined) report(stray, 'a blank parts this from its name');
    }
    for (const { args } of subject.standardCalls('set')) {
      if (args.length > 0 && /^[A-Za-z_]\w*=/.test(bareText(args[0])))
        report(args[0], 'this sets $1', { hint: 'remove set to assign' });
    }
  },
};

const unevaluatedValue: Rule = {
  name: 'unevaluated-value',
  severity: 'warning',
  only: 'shell',
  reason:
    'The value of an assignment is only text. A command in it needs `$( )`, arithmetic needs ' +
    '`$(( ))`, and a pattern or a list needs an array.',
  example: ['today=date +%F', 'today=$(date +%F)'],
  shellcheck: [1116, 2036, 2037, 2099, 2100, 2125, 2324],
  check(subject, report) {
    const isInteger = subject
      .calls(...declarers)
      .some(({ args }) => splitArguments(args).flags.has('-i'));
    const numbers = new Set<string>();
    for (const node of subject.all('assignment')) {
      const command = subject.parent(node);
      if (command?.kind !== 'simple' || node.value.kind !== 'word') continue;
      const text = subject.text(node.value);
      const next =
        command.words.length > 0 && command.assignments.at(-1) === node
          ? subject.text(command.words[0])
          : '';
      const isPiped =
        command.words.length === 0 &&
        subject.parent(command)?.kind === 'pipeline' &&
        commonPrograms.test(text);
      const isSum =
        new RegExp(`^\\$?\\{?${node.name}\\}?[+*]\\d+$`).test(text) ||
        (node.append && /^[1-9]$/.test(text) && numbers.has(node.name));
      if (/^[-+*/%]$/.test(next) || (isSum && !isInteger)) {
        report(node, 'this is not arithmetic', { hint: 'put it in $(( ))' });
      } else if (
        isPiped ||
        (/^[a-z][\w-]*$/.test(text) && /^[-+]/.test(next)) ||
        (commonPrograms.test(text) && /^["'$/]/.test(next) && /[a-z]/.test(node.name))
      ) {
        report(node, `this assigns the word '${text}'`, { hint: 'put the command in $( )' });
      } else if (/\/\*|^\*\.\w|\{\d+\.\.\d+\}/.test(bareText(node.value))) {
        report(node.value, 'this is not expanded in an assignment', {
          hint: 'use an array, or quote it',
        });
      }
      if (!node.append && /^\d+$/.test(text)) numbers.add(node.name);
      else if (!node.append) numbers.delete(node.name);
    }
  },
};

const storedQuotes: Rule = {
  name: 'stored-quotes',
  severity: 'warning',
  only: 'shell',
  reason:
    'Quotes in the value of a variable are ordinary characters when it is expanded, so they ' +
    'neither group words nor vanish.',
  example: [
    'flags="-m \'first try\'"\ngit commit $flags',
    'flags=(-m \'first try\')\ngit commit "${flags[@]}"',
  ],
  shellcheck: [2089, 2090],
  check(subject, report) {
    const holdsQuotes = memoized((name: string) =>
      subject.symbols.named(name, 'variable').some(({ value }) => {
        const texts =
          value?.kind === 'word'
            ? flatParts(value).map((part) => ('text' in part ? part.text : '_'))
            : [];
        return /(^|[\s=])(["']).*\2(\s|$)/.test(texts.join(''));
      }),
    );
    for (const node of subject.all('simple')) {
      const name = subject.callAt(node)?.name ?? '';
      if (/^(eval|echo|printf|ssh|su|:)$/.test(name) || declarers.has(name)) continue;
      for (const part of node.words.flatMap(({ parts }) => parts)) {
        if (
          part.kind !== 'param' ||
          part.op !== null ||
          part.prefix !== '' ||
          !holdsQuotes(part.name)
        )
          continue;
        report(part, `the quotes in '${part.name}' are passed on as text`, {
          hint: 'use an array',
        });
      }
    }
  },
};

const malformedDeclaration: Rule = {
  name: 'malformed-declaration',
  severity: 'warning',
  only: 'shell',
  reason:
    '`export`, `read` and their like take names, not values. `local` and its like expand all ' +
    'their arguments before they assign any, and take no second keyword.',
  example: [
    'f() {\n  local a=$1 b=$a\n  echo "$b"\n}',
    'f() {\n  local a=$1\n  local b=$a\n  echo "$b"\n}',
  ],
  shellcheck: [2163, 2229, 2316, 2318],
  check(subject, report) {
    for (const { name, args } of subject.calls(...declarers)) {
      const assigned = new Set<string>();
      for (const word of args) {
        if (declarers.has(subject.text(word)))
          report(word, `${name} takes this for the name of a variable`, { hint: 'use a flag' });
        const early = flatParts(word).find(
          (part) => part.kind === 'param' && assigned.has(part.name),
        );
        if (early !== undefined)
          report(early, 'this is the value from before this command', {
            hint: `use a second ${name}`,
          });
        assigned.add(asAssignment(word)?.name ?? '');
      }
    }
    // A variable that is meant to hold a name gets it from an argument, a loop or a word like a name.
    const mayHoldName = memoized((name: string) =>
      subject.symbols
        .named(name, 'variable')
        .some(
          ({ role, value }) =>
            role !== 'read' &&
            (value?.kind !== 'word' || /^[A-Za-z_]\w*(=|$)/.test(constantText(value) ?? '_')),
        ),
    );
    for (const { name, args } of subject.standardCalls('export', 'read')) {
      for (const part of splitArguments(args, name === 'read' ? 'adinNptu' : '').operands.map(
        onlyPart,
      )) {
        if (
          part?.kind !== 'param' ||
          part.op !== null ||
          part.subscript !== null ||
          !/^[A-Za-z]/.test(part.name) ||
          mayHoldName(part.name)
        )
          continue;
        report(part, `${name} takes the value of '${part.name}' for a name`, {
          hint: 'remove the $',
        });
      }
    }
  },
};

const specialVariable: Rule = {
  name: 'special-variable',
  severity: 'warning',
  only: 'shell',
  reason:
    '`PATH` is where the shell looks for programs, so it cannot hold a path of your own. In ' +
    '`IFS`, `\\n` is a backslash and the letter n.',
  example: ['IFS="\\n"', "IFS=$'\\n'"],
  shellcheck: [2123, 2141],
  check(subject, report) {
    for (const { name, value, append } of assignmentsOf(subject)) {
      const text = value.kind === 'word' && !append ? constantText(value) : null;
      if (text === null) continue;
      if (name === 'IFS' && (/\\[nt]/.test(text) || /^\\[nt]$/.test(subject.text(value))))
        report(value, 'this splits at a letter', { hint: "write $'...'" });
      if (name === 'PATH' && text !== '' && !/:|bin/.test(text))
        report(value, 'no program will be found after this', { hint: 'use another name' });
    }
  },
};

export const assignmentRules = [
  malformedAssignment,
  unevaluatedValue,
  storedQuotes,
  malformedDeclaration,
  specialVariable,
];
