/** Operators and operands that a test cannot use. */

import { constantText, splitArguments } from '../../analysis/invocation.ts';
import { mayMatch } from '../overlap.ts';
import type { Rule } from '../rule.ts';
import { bareText, hasBraceList, hasGlob, isTestCommand, testsOf } from '../shapes.ts';

const unaryOperator = /^-[abcdefghknoprstuvwxzGLNORS]$/;
const binaryOperator = /^(-(eq|ne|lt|le|gt|ge|nt|ot|ef|a|o)|[=!]?=|=~|[<>])$/;

const expandedOperand: Rule = {
  name: 'expanded-operand',
  severity: 'error',
  only: 'shell',
  reason:
    'In `[ ]` a pattern or a brace list becomes any number of words before the test sees it. ' +
    'In `[[ ]]` it is not expanded at all, unless it is the pattern on the right of `=`.',
  example: ['[ -e *.lock ] && echo busy', 'for f in *.lock; do [ -e "$f" ] && echo busy; done'],
  shellcheck: [2081, 2144, 2200, 2201, 2202, 2203, 2208, 2245],
  check(subject, report) {
    for (const { op, operands, isDouble } of testsOf(subject)) {
      const isMatch = /^([=!]?=|=~)$/.test(op);
      const isArithmetic = isDouble && /^-(eq|ne|lt|le|gt|ge|v)$/.test(op);
      for (const [at, word] of operands.entries()) {
        const isPattern = isDouble && isMatch && at === 1;
        if (isArithmetic || (isPattern && op === '=~')) continue;
        if (hasBraceList(word))
          report(word, 'a test cannot take a brace list', { hint: 'use a loop' });
        else if (isPattern || !hasGlob(word)) continue;
        else if (isMatch && at === 1)
          report(word, '[ ] does not match patterns', { hint: 'use [[ ]] or case' });
        else
          report(word, 'a test cannot take a pattern for files', {
            hint: 'use a loop, or quote it',
          });
      }
    }
  },
};

const unknownOperator: Rule = {
  name: 'unknown-operator',
  severity: 'error',
  only: 'shell',
  reason: 'The test has no such operator, so it fails with a message each time.',
  example: ['[ "$1" -gte 3 ] && echo many', '[ "$1" -ge 3 ] && echo many'],
  shellcheck: [2057, 2058, 2075, 2122],
  check(subject, report) {
    for (const { op, operands, isDouble } of testsOf(subject)) {
      const isKnown = (operands.length === 1 ? unaryOperator : binaryOperator).test(op);
      const looksLikeOne =
        operands.length === 1
          ? /^-[a-zA-Z]+$/.test(op) && !binaryOperator.test(op)
          : /^(-[a-z]+|[<>=!]+)$/.test(op);
      if (!isDouble && !isKnown && looksLikeOne)
        report(operands[operands.length - 1], `the operator ${op} before this does not exist`);
    }
  },
};

const impossibleMatch: Rule = {
  name: 'impossible-match',
  severity: 'warning',
  only: 'shell',
  reason:
    'The two sides start or end with different text, so they are never equal, whatever the variables ' +
    'hold.',
  example: ['[ "v$1" = 2.0 ] && echo new', '[ "v$1" = v2.0 ] && echo new'],
  shellcheck: [2193],
  check(subject, report) {
    for (const { op, operands } of testsOf(subject)) {
      if (
        !/^[=!]?=$/.test(op) ||
        operands.length < 2 ||
        operands.every((word) => constantText(word) !== null)
      )
        continue;
      if (!mayMatch(operands[0], operands[1]))
        report(operands[1], 'this can never equal the other side');
    }
  },
};

const globAsRegex: Rule = {
  name: 'glob-as-regex',
  severity: 'warning',
  only: 'shell',
  reason:
    'In a regular expression `*` repeats what is before it, so it cannot come first. A class ' +
    'such as `[:digit:]` works only inside another pair of brackets.',
  example: ['[[ $1 =~ *.txt ]] && echo text', '[[ $1 == *.txt ]] && echo text'],
  shellcheck: [2049, 2063, 2101],
  check(subject, report) {
    const matched = subject
      .all('cond-binary')
      .flatMap(({ op, right }) => (op === '=~' && bareText(right).startsWith('*') ? [right] : []));
    const searched = subject.standardCalls('grep', 'egrep').flatMap(({ args }) => {
      const { flags, operands } = splitArguments(args, 'ABCefm');
      const pattern =
        flags.has('-F') || flags.has('-f') ? undefined : (flags.get('-e') ?? operands.at(0));
      return pattern && /^\*[.\w]/.test(constantText(pattern) ?? '') ? [pattern] : [];
    });
    for (const word of [...matched, ...searched])
      report(word, 'this is a glob, where a regular expression is wanted');
    const patterns = [
      ...subject.all('case-arm').flatMap((arm) => arm.patterns),
      ...subject.all('cond-binary').map(({ right }) => right),
      ...subject.calls().flatMap(({ name, args }) => (name === 'tr' ? [] : args)),
    ];
    for (const word of patterns) {
      if (/^[^[]*\[:[a-z]+:\]/.test(bareText(word)))
        report(word, 'a class needs a second pair of brackets');
    }
  },
};

const misjoinedTests: Rule = {
  name: 'misjoined-tests',
  severity: 'warning',
  only: 'shell',
  reason:
    'A single `&` runs a test in the background and a single `|` pipes it, so its answer is ' +
    'lost.',
  example: ['[ -f a ] & [ -f b ]', '[ -f a ] && [ -f b ]'],
  shellcheck: [2265, 2266],
  check(subject, report) {
    for (const node of subject.all('background')) {
      if (isTestCommand(subject, node.command))
        report(node, 'this test runs in the background', { hint: 'use &&' });
    }
    for (const stage of subject.all('pipeline').flatMap(({ stages }) => stages.slice(0, -1))) {
      if (isTestCommand(subject, stage))
        report(stage, 'this test is piped, and prints nothing', { hint: 'use ||' });
    }
  },
};

export const operandRules = [
  expandedOperand,
  unknownOperator,
  impossibleMatch,
  globAsRegex,
  misjoinedTests,
];
