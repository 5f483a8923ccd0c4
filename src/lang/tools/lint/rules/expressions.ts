/** Commands that take an expression as separate words, and get the wrong words. */

import type { Word } from '../../../syntax/words.ts';
import { constantText } from '../../analysis/invocation.ts';
import type { Report, Rule, Subject } from '../rule.ts';
import { bareText, isOneField, quotedShape, testArguments } from '../shapes.ts';

const comparison = /^(-(eq|ne|lt|le|gt|ge|nt|ot|ef)|[=!]?=)$/;

function checkTestWords(subject: Subject, words: Word[], report: Report): void {
  const texts = words.map((word) => subject.text(word));
  const closer = texts.findIndex((text, at) => text === ']' && at > 0 && texts[at - 1] !== '=');
  const sign = texts.findIndex((text) => /^([-+/%]|\\\*)$/.test(text));
  const [first, second] = texts[0] === '!' ? texts.slice(1) : texts;
  const isPair = second !== undefined && second === texts.at(-1) && !/^[-!\\]|@/.test(first);
  if (closer > 0 && /^(-[ao]|\[|and|or)$/.test(texts[closer + 1] ?? '')) {
    report(words[closer + 1], 'the test has ended before this', {
      hint: 'join tests with && or ||',
    });
  } else if (sign > 0 && texts.length > 4 && !/^(-|[=!]?=$|!$)/.test(texts[sign - 1])) {
    report(words[sign], 'a test does no arithmetic', { hint: 'put the sum in $(( ))' });
  } else if (isPair && texts.length < 4 && comparison.test(second)) {
    if (texts.length === 2 || texts[0] === '!')
      report(words.at(-1) ?? words[0], 'this has no right side');
  } else if (isPair && words.length === 2) {
    const glued = words.find((word, at) => (at === 0 ? /.=$/ : /^!?=+[^=]/).test(bareText(word)));
    if (glued !== undefined) report(glued, 'the operator needs a blank on each side');
  }
}

const incompleteTest: Rule = {
  name: 'incomplete-test',
  severity: 'error',
  only: 'shell',
  reason:
    'A test wants an operand on each side of its operator, each as a word of its own. It does no ' +
    'arithmetic, and ends at its `]`.',
  example: ['[ -f a ] -o [ -f b ]', '[ -f a ] || [ -f b ]'],
  shellcheck: [1027, 1076, 1108, 1139, 1140],
  check(subject, report) {
    for (const words of testArguments(subject)) checkTestWords(subject, words, report);
  },
};

const malformedExpr: Rule = {
  name: 'malformed-expr',
  severity: 'warning',
  only: 'shell',
  reason:
    '`expr` takes each operand and operator as a word of its own, and the shell takes `|`, `<` and ' +
    '`>` for itself unless they are quoted.',
  example: ['expr "$1+1"', 'expr "$1" + 1'],
  shellcheck: [2307],
  check(subject, report) {
    for (const { node, args } of subject.standardCalls('expr')) {
      const [first = '', second = ''] = args.map(quotedShape);
      const isCut = node.redirects.length > 0 || subject.parent(node)?.kind === 'pipeline';
      const isWhole = args.every(isOneField) || /[\w)] ?[-+*/%] ?[\w(]/.test(first);
      if (args.length === 1 && !first.startsWith('--') && isWhole) {
        if (isCut || /\w ?[-+*/%<>=] ?\w/.test(first)) report(node, 'expr gets only one word');
      } else if (args.length === 2 && !/^(length|\+|--)$/.test(first)) {
        const isGlued = /[-+*/%]$/.test(first) || /^[-+*/%]/.test(second);
        if (isGlued || args.every((word) => constantText(word) !== null))
          report(node, 'expr gets only two words');
      }
    }
  },
};

export const expressionRules = [incompleteTest, malformedExpr];
