/** Assignments that do something else than they seem to. */

import type { Simple } from '../../../syntax/commands.ts';
import { replace } from '../../../text/edits.ts';
import { declarers, flatParts, splitArguments } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import type { Report, Rule, Subject } from '../rule.ts';
import { bareText, commonPrograms, hasBraceList, informers, onlyPart } from '../shapes.ts';

function checkCommandWords(subject: Subject, { words }: Simple, report: Report): void {
  const [first, second = ''] = words.slice(0, 2).map((word) => subject.text(word));
  if (/^\$(\w+|\{\w+\})\+?=/.test(first)) {
    report(words[0], 'this runs a command', { hint: 'remove the $ to assign' });
  } else if (/^\w+(\[[^\]]*\]){2,}\+?=/.test(first)) {
    report(words[0], 'this runs a command, as an array has only one subscript');
  } else if (/^([\w.-]*|\w+\$[\w{}]+)=/.test(first)) {
    report(words[0], 'this runs a command, as what is before the = is no name');
  } else if (/^[^[]*(==|_=[^/]*$)/.test(bareText(words[0]))) {
    report(words[0], 'this runs a command, though it has an =', { hint: 'use [ ] to compare' });
  } else if (/^"?\$/.test(first) && /^[=!]?=$/.test(second) && words.length === 3) {
    report(words[1], 'this runs a command', { hint: 'use [ ] to compare' });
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
    1007, 1066, 1067, 1068, 1097, 2121, 2180, 2270, 2271, 2272, 2273, 2274, 2275, 2276, 2277, 2278,
    2279, 2280, 2281, 2282, 2283, 2284, 2285, 2290,
  ],
  check(subject, report) {
    for (const node of subject.all('simple')) {
      const { assignments, words } = node;
      if (words.length > 0) checkCommandWords(subject, node, report);
      const last = assignments.at(-1);
      if (last === undefined) continue;
      // `IFS= read` and `LANG= sort` empty a variable of the environment for one command.
      const isValue =
        words.length === 1 &&
        /^(\d+|"[^$]*"|'.*'|"?\$([1-9]"?$|\().*)$/.test(subject.text(words[0]));
      const isOdd = isValue || (words.length > 0 && /[a-z]/.test(last.name));
      if (isOdd && last.value.start === last.value.end) {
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
      for (const word of args.filter(
        (_, at) => at > 0 && /^\w+=$/.test(subject.text(args[at - 1])),
      )) {
        const isDoubtful = /^[A-Za-z_]/.test(subject.text(word));
        report(word, 'a blank parts this from the = before it', { isDoubtful });
      }
    }
    for (const { args } of subject.standardCalls('set')) {
      const uses =
        args.length === 2 ? subject.symbols.named(subject.text(args[0]), 'variable') : [];
      const isNeverSet = uses.length > 0 && uses.every(({ role }) => role === 'read');
      if (isNeverSet || (args.length > 0 && /^[A-Za-z_]\w*=/.test(bareText(args[0]))))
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
  shellcheck: [1116, 2036, 2037, 2099, 2100, 2125, 2209, 2324],
  check(subject, report) {
    const isInteger = subject
      .calls(...declarers)
      .some(({ args }) => splitArguments(args).flags.has('-i'));
    const numbers = new Set<string>();
    const isRun = new Set(
      subject.all('simple').flatMap(({ words }) => {
        const part = onlyPart(words.at(0));
        return part?.kind === 'param' ? [part.name] : [];
      }),
    );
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
      const operand = /^\$?\{?(\w+)\}?[+*]\d+$/.exec(text)?.[1] ?? '';
      const isSum =
        operand === node.name ||
        numbers.has(operand) ||
        (node.append && /^[1-9]$/.test(text) && numbers.has(node.name));
      if (/^[-+*/%]$/.test(next) || (isSum && !isInteger)) {
        report(node, 'this is not arithmetic', { hint: 'put it in $(( ))' });
      } else if (
        isPiped ||
        (command.words.length === 0 &&
          informers.test(text) &&
          /^[a-z_]+$/.test(node.name) &&
          !isRun.has(node.name)) ||
        (/^[a-z][\w-]*$/.test(text) && /^[-+]/.test(next)) ||
        (commonPrograms.test(text) && /^["'$/]/.test(next) && /[a-z]/.test(node.name))
      ) {
        report(node, `this assigns the word '${text}'`, { hint: 'put the command in $( )' });
      } else if (/\/\*|^\*\.\w/.test(bareText(node.value)) || hasBraceList(node.value)) {
        report(node.value, 'this is not expanded in an assignment', {
          hint: 'use an array, or quote it',
          isDoubtful: hasBraceList(node.value) && subject.calls('compgen', 'eval').length > 0,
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

export const assignmentRules = [malformedAssignment, unevaluatedValue, storedQuotes];
