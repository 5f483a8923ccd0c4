/** Expansions that the shell does not have. */

import type { Rule } from '../rule.ts';
import { bareText } from '../shapes.ts';

const variableRange: Rule = {
  name: 'variable-range',
  severity: 'warning',
  only: 'shell',
  reason: 'Braces are expanded before variables, so a range cannot have one.',
  example: [
    'for i in {1..$1}; do echo "$i"; done',
    'for ((i = 1; i <= $1; i++)); do echo "$i"; done',
  ],
  shellcheck: [2051],
  check(subject, report) {
    const words = [
      ...subject
        .all('simple')
        .flatMap((node) => (subject.callAt(node)?.name === 'eval' ? [] : node.words)),
      ...subject.all('for').flatMap((loop) => loop.words ?? []),
      ...subject.all('array-item').map(({ value }) => value),
    ];
    for (const word of words.filter(({ parts }) => parts.length > 1)) {
      if (/\{(_\.\.-?\w+|-?\w+\.\._)(\.\.\w+)?\}/.test(bareText(word)))
        report(word, 'this is not expanded as a range', { hint: 'use for (( )) or seq' });
    }
  },
};

const decimalArithmetic: Rule = {
  name: 'decimal-arithmetic',
  severity: 'error',
  only: 'shell',
  reason: 'The shell computes with integers only.',
  example: ['echo $(($1 * 1.5))', 'echo $(($1 * 3 / 2))'],
  shellcheck: [2079],
  check(subject, report) {
    for (const part of subject.all('arith').flatMap(({ parts }) => parts)) {
      const found = part.kind === 'literal' ? /(?<![\w[.])\d*\.\d+/.exec(subject.text(part)) : null;
      if (found === null) continue;
      const start = part.start + found.index;
      report({ start, end: start + found[0].length }, 'this is not an integer', {
        hint: 'use awk, or YSH',
      });
    }
  },
};

export const wordRules = [variableRange, decimalArithmetic];
