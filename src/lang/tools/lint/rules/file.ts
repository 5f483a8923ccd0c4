import { byteOrderMark, encodingAdvice } from '../../../parse/encoding.ts';
import { replace } from '../../../text/edits.ts';
import type { Rule } from '../rule.ts';

const syntax: Rule = {
  name: 'syntax',
  severity: 'error',
  reason: 'The shell stops where it cannot parse. No other rule looks at such a file.',
  example: ['if true; then\n  echo yes', 'if true; then\n  echo yes\nfi'],
  check({ script }, report) {
    for (const { site, message, hint } of script.errors) report(site.span, message, { hint });
  },
};

const lateSyntax: Rule = {
  name: 'late-syntax',
  severity: 'error',
  reason:
    'Bash finds a malformed `${...}`, or an error inside backquotes or a sourced file, only when ' +
    'it gets there. A here-document with no end swallows the rest of the file.',
  example: ['echo "${1.txt}"', 'echo "${1}.txt"'],
  shellcheck: [
    1039, 1040, 1041, 1042, 1043, 1044, 1094, 1118, 1120, 1121, 1122, 2082, 2180, 2296, 2297, 2298,
    2299, 2300, 2301,
  ],
  check(subject, report) {
    for (const node of subject.all('bad-substitution')) report(node, 'bad substitution');
    for (const node of subject.all('command-sub')) {
      if (node.body instanceof Error) report(node, node.body.message);
    }
    for (const { span, message } of subject.script.warnings) report(span, message);
    for (const { word, unit } of subject.program.main.imports) {
      if (unit !== null && unit.script.errors.length > 0) report(word, 'this file does not parse');
    }
  },
};

const encoding: Rule = {
  name: 'encoding',
  severity: 'error',
  reason:
    'A byte order mark hides the `#!` line, and a carriage return becomes part of the last word ' +
    'of its line. YSH reads both, but the kernel does not.',
  example: ['#!/bin/bash\r\necho hi\r', '#!/bin/bash\necho hi'],
  shellcheck: [1017, 1082],
  check({ script: { source }, language }, report) {
    const { text } = source;
    const hint = encodingAdvice(text);
    if (language === 'ysh' && !/^(\xef\xbb\xbf)?#!/.test(text)) return;
    if (text.startsWith(byteOrderMark)) {
      const span = { start: 0, end: byteOrderMark.length };
      report(span, 'byte order mark', {
        hint: 'remove it',
        edits: [replace(span, '')],
        isSafe: true,
      });
    }
    if (!/^[^\n]*\r\n/.test(text)) return;
    const edits = [...text.matchAll(/\r\n/g)].map(({ index }) =>
      replace({ start: index, end: index + 1 }, ''),
    );
    report(edits[0], 'CRLF line ends', { hint, edits, isSafe: true });
  },
};

export const fileRules = [syntax, lateSyntax, encoding];
