import { constantText, flatParts, invocationOf } from '../../analysis/invocation.ts';
import type { Command, Cond } from '../../../syntax/commands.ts';
import type { Word } from '../../../syntax/words.ts';
import type { Rule, Subject } from '../rule.ts';
import { informers, looksLikeName, namesVariable, quotedShape, testArguments } from '../shapes.ts';

const operators = /^-(a|o|eq|ne|lt|le|gt|ge|nt|ot|ef)$/;

const malformedTest: Rule = {
  name: 'malformed-test',
  severity: 'error',
  only: 'shell',
  reason:
    '`[` is a command, so it needs blanks around it and a `]` as its last word, and `<`, `>` and ' +
    '`&&` keep their usual meanings inside it.',
  example: ['if [ "$1" > 5 ]; then echo big; fi', 'if [ "$1" -gt 5 ]; then echo big; fi'],
  shellcheck: [
    1014, 1019, 1026, 1136, 1140, 2108, 2110, 3015, 1033, 1034, 1080, 2065, 2109, 2171, 1020, 1035,
    1106, 2073, 2074, 2107,
  ],
  check(subject, report) {
    for (const { node, args, nameWord } of subject.calls('[')) {
      const last = args.at(-1) ?? nameWord;
      const inside = node.redirects.find(({ start, fd }) => start < last.start && fd === null);
      if (inside !== undefined) {
        report(inside, 'this is a redirect, not a comparison', {
          hint: 'use -lt or -gt, or [[ ]]',
        });
      } else if (constantText(last) !== ']' && !subject.text(last).includes('@')) {
        report(node, "this test does not end with the word ']'");
      }
    }
    for (const operands of testArguments(subject)) {
      const [first, second] = operands.map((word) => subject.text(word));
      if (second === '=~') report(operands[1], 'only [[ ]] has this operator');
      else if (operands.length > 1 && /^[a-z]+$/.test(first) && !operators.test(second)) {
        if (/^[\w-]+$/.test(second))
          report(operands[0], 'a test does not run a command', { hint: 'remove the brackets' });
      }
    }
    for (const { node, args } of subject.calls('test')) {
      const comparison = node.redirects.find(
        ({ op, fd, target }) =>
          /^[<>]$/.test(op) &&
          fd === null &&
          args.length === 1 &&
          !subject.text(target).includes('/'),
      );
      if (comparison !== undefined) report(comparison, 'this is a redirect, not a comparison');
    }
    for (const { name, args } of subject.calls()) {
      const texts = args.map((word) => subject.text(word));
      const isUnopened =
        /^\]\]?$/.test(texts.at(-1) ?? '') &&
        !/\[|^(echo|printf|:)$/.test(name) &&
        !texts.some((text) => text.includes('['));
      if (isUnopened && !subject.defines(name))
        report(args[args.length - 1], 'this bracket closes nothing');
    }
    for (const { parts } of subject.all('arith')) {
      for (const part of parts.filter(({ kind }) => kind === 'literal')) {
        if (/\s-(eq|ne|lt|le|gt|ge)\s+[\w$]/.test(subject.text({ ...part, end: part.end + 1 })))
          report(part, 'arithmetic compares with ==, <, > and their like');
      }
    }
    for (const [first] of subject.all('simple').map(({ words }) => words)) {
      if (first !== undefined && /^(!\[|\[\[?[-$"!])/.test(subject.text(first)))
        report(first, "'[' needs a blank on each side");
    }
  },
};

const constantTest: Rule = {
  name: 'constant-test',
  severity: 'error',
  reason:
    'A test of one word asks only whether it is empty, and `$a=$b` never is. `[ -n $x ]` is true ' +
    'even when `x` is empty, since the word vanishes.',
  example: ['if [ "$1"="$2" ]; then echo same; fi', 'if [ "$1" = "$2" ]; then echo same; fi'],
  shellcheck: [1019, 2070, 2158, 2159, 2160, 2161, 2212, 2077, 2078, 2157],
  check(subject, report) {
    const lone = subject.all('cond-word').map(({ word }) => word);
    for (const cond of subject.all('cond-unary'))
      if (/^-[nz]$/.test(cond.op)) lone.push(cond.operand);
    for (const { node, args } of subject.calls('[')) {
      if (args.length === 1 && subject.text(args[0]) === ']')
        report(node, 'an empty test is always false');
    }
    for (const operands of testArguments(subject)) {
      const flag = operands.length === 2 ? constantText(operands[0]) : null;
      if (operands.length === 1 || flag === '-n' || flag === '-z')
        lone.push(operands[operands.length - 1]);
      const isBare =
        flag === '-n' &&
        operands[1].parts.every((part) => part.kind === 'param' && part.op === null);
      if (isBare && !subject.script.options.simple_word_eval) {
        report(operands[1], '-n is true for an empty value unless it is quoted');
      }
    }
    for (const word of lone) {
      // Text in quotes alone is often a placeholder that a build has filled in.
      const hasText = (constantText(word) === null ? flatParts(word) : word.parts).some(
        ({ kind }) => kind === 'literal',
      );
      if (!(hasText || namesVariable(subject, word)) || /^(1|-t)$/.test(subject.text(word)))
        continue;
      const hint = subject.text(word).includes('=') ? 'put blanks around the operator' : undefined;
      report(word, 'this word is never empty, so the test always gives the same answer', { hint });
    }
  },
};

interface Comparison {
  left: Word;
  op: string;
  right: Word;
}

/** The comparison that is the whole of a test. */
function comparisonOf(subject: Subject, node: Command | Cond): Comparison | null {
  if (node.kind === 'cond-command') return comparisonOf(subject, node.expr);
  if (node.kind === 'cond-binary') return node;
  const call = node.kind === 'simple' ? invocationOf(node) : null;
  if (call?.args.length !== (call?.name === '[' ? 4 : 3) || !/^(\[|test)$/.test(call.name))
    return null;
  return { left: call.args[0], op: subject.text(call.args[1]), right: call.args[2] };
}

const uselessComparison: Rule = {
  name: 'useless-comparison',
  severity: 'error',
  reason:
    'A name with no `$` is only text. And a value always differs from one of two constants, so ' +
    '`!=` twice needs `&&`.',
  example: ['[ "$1" != a ] || [ "$1" != b ]', '[ "$1" != a ] && [ "$1" != b ]'],
  shellcheck: [1014, 2050, 2056, 2055, 2252],
  check(subject, report) {
    for (const node of subject.all('cond-binary', 'simple')) {
      const { left, op, right } = comparisonOf(subject, node) ?? {};
      if (!left || !right || !/^(==?|!=)$/.test(op ?? '')) continue;
      const name = subject.text(left).replace(/^"(\w+)"$/, '$1');
      if (informers.test(name)) {
        report(left, 'this compares the name, not the output', { hint: `write "$(${name})"` });
      } else if (constantText(right) !== null && looksLikeName(subject, left)) {
        report(left, 'this compares the name, not the value', { hint: `write "$${name}"` });
      }
    }
    const alternatives = [
      ...subject.all('cond-logic').flatMap((c) => (c.op === '||' ? [[c.left, c.right]] : [])),
      ...subject.all('and-or').flatMap((c) => (c.operators[0] === '||' ? [c.commands] : [])),
    ];
    for (const node of subject.all('arith')) {
      const twice = /^\s*(\$?\w+)\s*!=\s*(\d+)\s*\|\|\s*\1\s*!=\s*(?!\2\b)\d+\s*$/;
      if (twice.test(subject.text(node)))
        report(node, 'one of these two is always true', { hint: 'use &&' });
    }
    for (const words of testArguments(subject).filter(({ length }) => length === 7)) {
      const [a, first, x, join, b, second, y] = words.map((word) => subject.text(word));
      if (a === b && x !== y && `${first}${join}${second}` === '!=-o!=' && !/\$/.test(x + y))
        report(words[3], 'one of these two is always true', { hint: 'use -a' });
    }
    for (const nodes of alternatives) {
      const [a, b] = nodes.map((node) => comparisonOf(subject, node));
      if (
        !a ||
        !/^(!=|-ne)$/.test(a.op) ||
        b?.op !== a.op ||
        subject.text(a.left) !== subject.text(b.left)
      )
        continue;
      const values = [a, b].map(({ right }) => constantText(right) ?? '*');
      if (values[0] === values[1] || values.some((value) => /[*?[(]/.test(value))) continue;
      report(nodes[1], 'one of these two is always true', { hint: 'use &&' });
    }
  },
};

const numberComparison: Rule = {
  name: 'number-comparison',
  severity: 'error',
  only: 'shell',
  reason:
    'In `[[ ]]`, `<` and `>` compare text, so that 10 comes before 9. `-eq` and its like compare ' +
    'integers, and nothing else.',
  example: ['[[ $1 > 9 ]] && echo big', '[[ $1 -gt 9 ]] && echo big'],
  shellcheck: [2050, 2071, 2130, 2255, 2309, 2072, 2170],
  check(subject, report) {
    for (const cond of subject.all('cond-binary').filter(({ op }) => op === '<' || op === '>')) {
      if (![cond.left, cond.right].some((word) => /^\d+(\.\d+)?$/.test(subject.text(word))))
        continue;
      report(cond, 'this compares text, not numbers', {
        hint: `use ${cond.op === '<' ? '-lt' : '-gt'}`,
      });
    }
    for (const { op, left, right } of subject.all('cond-binary')) {
      for (const word of /^-(eq|ne|lt|le|gt|ge)$/.test(op) ? [left, right] : []) {
        const text = constantText(word) ?? '';
        const isText =
          /^[a-z_]\w*$/.test(text) &&
          subject.symbols.named(text, 'variable').length === 0 &&
          !subject.program.isOpen;
        if (isText || /^-?\d*\.\d+$/.test(text)) report(word, 'this is not an integer');
      }
    }
    for (const [left, op, right] of testArguments(subject).filter(({ length }) => length === 3)) {
      if (/^[<>]$/.test(constantText(op) ?? '') && /^\d+$/.test(subject.text(right)))
        report(op, 'this compares text, not numbers', { hint: 'use -lt or -gt' });
      if (!/^-(eq|ne|lt|le|gt|ge)$/.test(subject.text(op))) continue;
      for (const word of [left, right]) {
        if (!/^\s*[-+]?\d+\s*$/.test(constantText(word) ?? '0'))
          report(word, 'this is not an integer', { hint: 'compare text with = or !=' });
      }
    }
  },
};

const quotedRegex: Rule = {
  name: 'quoted-regex',
  severity: 'warning',
  only: 'shell',
  reason: 'Quoted text on the right of `=~` matches only itself.',
  example: ['[[ $1 =~ "^[0-9]+$" ]] && echo number', '[[ $1 =~ ^[0-9]+$ ]] && echo number'],
  shellcheck: [2076],
  check(subject, report) {
    for (const { op, right } of subject.all('cond-binary')) {
      const isQuoted = right.parts.length === 1 && right.parts[0].kind.endsWith('-quoted');
      const text = op === '=~' && isQuoted ? quotedShape(right) : '';
      if (!/[[\]*.+()|^$?]/.test(text)) continue;
      report(right, 'this is matched as text, not as a regular expression', {
        hint: 'remove the quotes',
        isDoubtful: !/^\^|\.[*+]|\][*+]|.\$$|\(\w+\|\w/.test(text),
      });
    }
  },
};

export const conditionRules = [
  malformedTest,
  constantTest,
  uselessComparison,
  numberComparison,
  quotedRegex,
];
