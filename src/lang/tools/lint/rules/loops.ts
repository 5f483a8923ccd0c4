import {
  constantText,
  type Invocation,
  invocationOf,
  splitArguments,
} from '../../analysis/invocation.ts';
import type { Simple, While } from '../../../syntax/commands.ts';
import { insert } from '../../../text/edits.ts';
import { type Node, walk } from '../../../syntax/walk.ts';
import type { Rule, Subject } from '../rule.ts';
import { bareText, commonPrograms, isOneField, quotedShape } from '../shapes.ts';

const readWithoutR: Rule = {
  name: 'read-without-r',
  severity: 'note',
  only: 'shell',
  reason: 'Without `-r`, `read` drops backslashes and joins lines that end in one.',
  example: ['while read line; do echo "$line"; done', 'while read -r line; do echo "$line"; done'],
  shellcheck: [2162],
  check(subject, report) {
    for (const { node, nameWord, args } of subject.calls('read')) {
      const flags = [...splitArguments(args, 'adinNptu').flags.keys()];
      const loop = subject.ancestors(node)[1];
      if (
        loop?.kind !== 'while' ||
        loop.condition.end < node.end ||
        flags.some((flag) => /^-[r-]/.test(flag))
      )
        continue;
      report(nameWord, 'read drops backslashes', {
        hint: 'add -r',
        edits: [insert(nameWord.end, ' -r')],
      });
    }
  },
};

const loopOverLs: Rule = {
  name: 'loop-over-ls',
  severity: 'warning',
  only: 'shell',
  reason: 'The output of `ls` or `find` is split at every blank, also those inside names.',
  example: ['for f in $(ls); do echo "$f"; done', 'for f in *; do echo "$f"; done'],
  shellcheck: [2044, 2045],
  check(subject, report) {
    for (const part of subject
      .all('for')
      .flatMap(({ words }) => words?.flatMap(({ parts }) => parts) ?? [])) {
      if (part.kind !== 'command-sub' || part.body instanceof Error) continue;
      const only = part.body.commands.at(0);
      const name = only?.kind === 'simple' ? invocationOf(only)?.name : undefined;
      if (name === 'ls' || name === 'find') {
        report(part, 'file names with blanks are split', {
          hint: name === 'ls' ? 'use a glob' : 'use find -exec, or -print0 and read',
        });
      }
    }
  },
};

const quotedLoopWords: Rule = {
  name: 'quoted-loop-words',
  severity: 'warning',
  only: 'shell',
  reason: 'Quotes make one word of a pattern or a list, so the loop runs once.',
  example: ['for f in "*.log"; do echo "$f"; done', 'for f in *.log; do echo "$f"; done'],
  shellcheck: [2066],
  check(subject, report) {
    for (const { words } of subject.all('for')) {
      const only = words?.length === 1 && words[0].parts.length === 1 ? words[0].parts[0] : null;
      if (only?.kind !== 'double-quoted' || subject.text(only).includes('@')) continue;
      const looksPlural = only.parts.some(
        (part) => part.kind === 'command-sub' || subject.text(part).includes('*'),
      );
      const [first] = only.parts;
      const holdsList =
        first?.kind === 'param' &&
        subject.symbols
          .named(first.name, 'variable')
          .some(({ value }) => value?.kind === 'word' && quotedShape(value).includes(' '));
      report(only, 'this is one word, so the loop runs once', {
        isDoubtful: !looksPlural && !holdsList,
      });
    }
  },
};

/** The programs that read their input though they were not asked to, and the flag that stops it. */
const greedyReaders = new Map([
  ['ssh', { stop: /^-\w*[nf]/, flag: '-n' }],
  ['ffmpeg', { stop: /^-nostdin$/, flag: '-nostdin' }],
]);

/** The `while read` loop whose input the command inherits. */
function loopFeeding(subject: Subject, command: Simple): While | undefined {
  const path = [command, ...subject.ancestors(command)];
  for (const [at, node] of path.entries()) {
    const redirects = 'redirects' in node ? node.redirects : [];
    if (redirects.some(({ op, fd }) => op.startsWith('<') && (fd ?? 0) === 0)) return undefined;
    if (node.kind === 'background' || node.kind === 'function') return undefined;
    if (node.kind === 'pipeline' && node.stages[0] !== path[at - 1]) return undefined;
    if (node.kind === 'while' && readsInput(subject, node)) return node;
  }
  return undefined;
}

function readsInput(subject: Subject, { condition }: While): boolean {
  const reads: Invocation[] = [];
  walk(condition, (node) => {
    const call = subject.callAt(node);
    if (call?.name === 'read') reads.push(call);
  });
  return reads.some(
    ({ node, args }) =>
      node.redirects.length === 0 && !splitArguments(args, 'adinNptu').flags.has('-u'),
  );
}

const stolenInput: Rule = {
  name: 'stolen-input',
  severity: 'warning',
  reason: '`ssh` and `ffmpeg` read the lines that were meant for the loop, so it runs only once.',
  example: [
    'while read -r host; do ssh "$host" uptime; done <hosts',
    'while read -r host; do ssh -n "$host" uptime; done <hosts',
  ],
  shellcheck: [2095],
  check(subject, report) {
    for (const [name, { stop, flag }] of greedyReaders) {
      for (const { node, nameWord, args } of subject.calls(name)) {
        if (args.some((word) => stop.test(subject.text(word)))) continue;
        if (loopFeeding(subject, node) === undefined) continue;
        report(nameWord, `${name} reads the rest of the loop's input`, {
          hint: `add ${flag}`,
          edits: [insert(nameWord.end, ` ${flag}`)],
        });
      }
    }
  },
};

/** The variable that a `for` loop sets at its start. */
function variableOf(subject: Subject, node: Node): string | undefined {
  if (node.kind === 'for') return node.name;
  if (node.kind !== 'for-arith') return undefined;
  return /^\s*(\w+)\s*=(?!.*\b\1\b)/.exec(subject.text(node.init))?.[1];
}

const malformedLoop: Rule = {
  name: 'malformed-loop',
  severity: 'warning',
  only: 'shell',
  reason:
    '`for` takes a name with no `$`, and words with blanks between them. A single constant word makes it run once, and an inner loop that takes the same name spoils the outer one.',
  example: ['for size in s,m,l; do echo "$size"; done', 'for size in s m l; do echo "$size"; done'],
  shellcheck: [1086, 2041, 2042, 2043, 2165, 2167, 2258],
  check(subject, report) {
    for (const loop of subject.all('for')) {
      const words = loop.words ?? [];
      const head = { start: loop.start, end: loop.start + 'for'.length };
      if (loop.name.startsWith('$')) report(head, "the loop's variable takes no $");
      const comma = words.slice(0, -1).find((word) => bareText(word).endsWith(','));
      if (comma !== undefined) report(comma, 'this comma is part of the word');
      const only = words.length === 1 && isOneField(words[0]) ? constantText(words[0]) : null;
      const isSlip =
        only !== null &&
        (/[, ]|^\d+\.\.\d+$/.test(only) ||
          commonPrograms.test(only) ||
          subject.symbols.named(only, 'variable').length > 0);
      if (isSlip) report(words[0], 'this is one word, so the loop runs once');
    }
    for (const loop of subject.all('for', 'for-arith')) {
      const name = variableOf(subject, loop);
      if (name === undefined || name === '_') continue;
      const outer = subject
        .ancestors(loop)
        .find((a) => /sub|function|pipeline/.test(a.kind) || variableOf(subject, a) === name);
      if (outer?.kind.startsWith('for') !== true) continue;
      const head = { start: loop.start, end: loop.start + 'for'.length };
      report(head, `the loop around this one also uses '${name}'`);
    }
  },
};

export const loopRules = [readWithoutR, loopOverLs, quotedLoopWords, stolenInput, malformedLoop];
