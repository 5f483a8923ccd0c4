/** `case` statements whose arms do not fit their subject. */

import type { Case, Simple } from '../../../syntax/commands.ts';
import { compileGlob } from '../../../pattern/glob.ts';
import { constantText, flatParts } from '../../analysis/invocation.ts';
import { mayMatch } from '../overlap.ts';
import type { Rule, Subject } from '../rule.ts';
import { bareText, hasGlob, looksLikeName, onlyPart } from '../shapes.ts';

/** The `case` that is directly in the body of a `while getopts` loop, and tests its variable. */
function dispatchOf(subject: Subject, node: Simple, variable: string | null): Case | undefined {
  const loop = subject.ancestors(node).at(1);
  const cases =
    loop?.kind === 'while' ? loop.body.commands.filter((step) => step.kind === 'case') : [];
  const others =
    loop?.kind === 'while' ? loop.body.commands.filter((step) => step.kind !== 'case') : [];
  // Another step that names the variable may handle flags too, or change it.
  const isAlone =
    cases.length === 1 &&
    !others.some((step) =>
      subject
        .text(step)
        .split(/\W+/)
        .includes(variable ?? ''),
    );
  const tested = isAlone ? onlyPart(cases[0].subject) : undefined;
  return tested?.kind === 'param' && tested.name === variable ? cases[0] : undefined;
}

const getoptsMismatch: Rule = {
  name: 'getopts-mismatch',
  severity: 'warning',
  only: 'shell',
  reason:
    'The flags that `getopts` accepts and the arms of its `case` disagree, so a flag is ' +
    'ignored or an arm never runs.',
  example: [
    'while getopts vq flag; do\n  case $flag in v) set -x ;; esac\ndone',
    'while getopts v flag; do\n  case $flag in v) set -x ;; esac\ndone',
  ],
  shellcheck: [2213, 2214],
  check(subject, report) {
    for (const { node, args } of subject
      .standardCalls('getopts')
      .filter((call) => call.args.length > 1)) {
      const letters = constantText(args[0])?.replaceAll(':', '');
      const patterns = dispatchOf(subject, node, constantText(args[1]))?.arms.flatMap(
        (arm) => arm.patterns,
      );
      if (letters === undefined || patterns === undefined) continue;
      const texts = patterns.map((word) => (hasGlob(word) ? null : constantText(word)));
      for (const [at, text] of texts.entries()) {
        if (text !== null && /^-?\w$/.test(text) && !letters.includes(text))
          report(patterns[at], 'getopts never gives this');
      }
      const missing = texts.includes(null)
        ? []
        : letters.split('').filter((letter) => !texts.includes(letter));
      for (const letter of missing) report(args[0], `no arm handles -${letter}`);
    }
  },
};

const constantCase: Rule = {
  name: 'constant-case',
  severity: 'warning',
  only: 'shell',
  reason:
    'The subject of the `case` is a name with no `$`, or has text around it that a pattern ' +
    'lacks, so the arm never runs.',
  example: [
    'mode=$1\ncase mode in fast) echo go ;; esac',
    'mode=$1\ncase $mode in fast) echo go ;; esac',
  ],
  shellcheck: [2194, 2195],
  check(subject, report) {
    for (const { subject: word, arms } of subject.all('case')) {
      const name = subject.text(word);
      if (looksLikeName(subject, word))
        report(word, 'this is the name, not the value', { hint: `write $${name}` });
      if (constantText(word) !== null || name.startsWith('~')) continue;
      const pieces = flatParts(word).map((part) =>
        'text' in part ? part.text.replace(/[^\w ./:,=]/g, '?') : '*',
      );
      const shape = compileGlob(pieces.join(''), { extglob: false, ignoreCase: true, utf8: false });
      for (const pattern of arms.flatMap((arm) => arm.patterns)) {
        const text = /[*?[(~]/.test(bareText(pattern)) ? null : constantText(pattern);
        if (text === null ? !mayMatch(word, pattern) : !shape.matches(text))
          report(pattern, 'the subject can never match this');
      }
    }
  },
};

export const caseRules = [getoptsMismatch, constantCase];
