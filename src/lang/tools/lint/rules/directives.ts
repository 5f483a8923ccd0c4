/** Comments that are meant for ShellCheck, and that it would refuse. */

import type { Span } from '../../../text/source.ts';
import { isInterpreter } from '../../analysis/dialect.ts';
import { directivesOf } from '../../analysis/directives.ts';
import type { Rule, Subject } from '../rule.ts';

const knownKey = /^(disable|enable|source|source-path|shell|external-sources|extended-analysis)$/;

/** Each comment that starts with `shellcheck`, and its words up to any further comment. */
function commentsFor(subject: Subject): [comment: Span, words: string[]][] {
  return subject.script.comments.flatMap((comment): [Span, string[]][] => {
    const line = /^#\s*shellcheck\s+([^#]*)/.exec(subject.text(comment))?.[1];
    const words = line?.match(/(?:"[^"]*"|'[^']*'|\S)+/g);
    return words ? [[comment, words]] : [];
  });
}

const unknownDirective: Rule = {
  name: 'unknown-directive',
  severity: 'warning',
  only: 'shell',
  reason:
    'This comment looks like a directive for ShellCheck, but its key does not exist or lacks a ' +
    'usable value, so it does nothing.',
  example: ['# shellcheck disabled=SC2086\ntrue', '# shellcheck disable=SC2086\ntrue'],
  shellcheck: [1072, 1103, 1107, 1125, 1145],
  check(subject, report) {
    for (const directive of directivesOf(subject.script)) {
      const { key, value } = directive;
      if (!knownKey.test(key)) report(directive, `there is no directive '${key}'`);
      else if (key === 'shell' && !isInterpreter(value))
        report(directive, `the linter knows no shell '${value}'`);
      else if (key === 'external-sources' && !/^(true|false)$/.test(value))
        report(directive, 'this takes true or false');
    }
    for (const [comment, [first, second = '']] of commentsFor(subject)) {
      if (knownKey.test(first)) report(comment, `'${first}' needs = and a value, with no blank`);
      else if (first.startsWith('disable=') && /^SC\d+/.test(second))
        report(comment, 'a blank ends this list', { hint: 'join the numbers with commas' });
    }
  },
};

const misplacedDirective: Rule = {
  name: 'misplaced-directive',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'ShellCheck takes a directive only on a line of its own before a whole command, with nothing ' +
    'after it but another comment. It takes `external-sources` only from `.shellcheckrc`.',
  example: ['ls "$1" # shellcheck disable=SC2012', '# shellcheck disable=SC2012\nls "$1"'],
  shellcheck: [1123, 1124, 1125, 1126, 1144],
  check(subject, report) {
    const { source } = subject.script;
    const arms = new Set(subject.all('case-arm').map(({ start }) => start));
    const gap = /(?:\s+|#.*)*/y;
    for (const [comment, words] of commentsFor(subject)) {
      if (!words[0].includes('=')) continue;
      gap.lastIndex = comment.end;
      const next = comment.end + (gap.exec(source.text)?.[0].length ?? 0);
      const isInside = /^(then|elif|else|fi|do|done|esac)\b/.test(
        source.text.slice(next, next + 6),
      );
      if (source.text.slice(source.lineSpan(comment.start).start, comment.start).trim() !== '')
        report(comment, 'this follows its command', { hint: 'put it on the line before' });
      else if (isInside || arms.has(next)) report(comment, 'no whole command follows this');
      else if (words.some((word) => !word.includes('=')))
        report(comment, 'other text follows the directive', { hint: 'put # before the text' });
      else if (words.includes('external-sources=true'))
        report(comment, 'this belongs in .shellcheckrc');
    }
  },
};

export const directiveRules = [unknownDirective, misplacedDirective];
