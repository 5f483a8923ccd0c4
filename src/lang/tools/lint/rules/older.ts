import { constantText, type Invocation } from '../../analysis/invocation.ts';
import { evidentType } from '../../analysis/types.ts';
import { quoteYsh } from '../../../syntax/quote-ysh.ts';
import type { Word } from '../../../syntax/words.ts';
import type { Proc } from '../../../syntax/ysh.ts';
import { type Edit, insert, replace } from '../../../text/edits.ts';
import type { Span } from '../../../text/source.ts';
import type { Rule, Subject } from '../rule.ts';

/** Reports a spelling, with today's and, where they are sure, the edits that lead to it. */
type Found = (span: Span, today: string, edits?: Edit[]) => void;

function at(start: number, length: number): Span {
  return { start, end: start + length };
}

function inExpressions(subject: Subject, found: Found): void {
  const { text } = subject.script.source;
  for (const { start, end } of subject
    .all('word-list')
    .filter((node) => text[node.start] === '%')) {
    found(at(start, 2), ':| a b |', [replace(at(start, 2), ':| '), replace(at(end - 1, 1), ' |')]);
  }
  for (const { operands } of subject.all('compare')) {
    for (const [index, { start }] of operands.slice(1).entries()) {
      const from = operands[index].end;
      const op = /^[\s)]*[=!]=(?!=)/.exec(text.slice(from, start))?.[0];
      if (op !== undefined)
        found(at(from + op.length - 2, 2), `${op.slice(-2)}=`, [insert(from + op.length, '=')]);
    }
  }
  for (const node of subject.all('attribute').filter(({ op }) => op === '->')) {
    const parent = subject.parent(node);
    const type = evidentType(node.object, subject.symbols);
    if ((parent?.kind === 'call' && parent.callee === node) || (type ?? 'Dict') !== 'Dict')
      continue;
    const arrow = at(text.lastIndexOf('->', node.end), 2);
    const isMethod = [...subject.library.methods.values()].some(
      (methods) => methods.get(node.name)?.mutates,
    );
    if (type !== null || !isMethod)
      found(arrow, `.${node.name}`, type === null ? undefined : [replace(arrow, '.')]);
  }
  for (const node of subject.all('expr-command').filter(({ keyword }) => keyword === '_')) {
    const callee = node.expr.kind === 'call' ? node.expr.callee : null;
    const edits = [replace(at(node.start, 1), 'call')];
    if (
      callee?.kind === 'attribute' &&
      callee.op === '.' &&
      subject.library.methods.get('List')?.get(callee.name)?.mutates
    ) {
      edits.push(replace(at(text.lastIndexOf('.', callee.end - 1), 1), '->'));
    }
    found(at(node.start, 1), 'call', edits);
  }
}

function inWords(subject: Subject, found: Found): void {
  const { text } = subject.script.source;
  for (const node of subject.all('expr-sub', 'splice')) {
    if (text[node.start + 1] === '[' || node.expr.kind !== 'call') continue;
    found(node, `${text[node.start]}[f(x)]`, [insert(node.start + 1, '['), insert(node.end, ']')]);
  }
  for (const node of subject
    .all('single-quoted')
    .filter(({ start }) => text.startsWith("$'", start))) {
    const parent = subject.parent(node);
    if (parent?.kind === 'word' && subject.parent(parent)?.kind === 'here-doc') continue;
    const isWhole =
      parent?.kind !== 'word' ||
      (parent.parts.length === 1 && subject.parent(parent)?.kind !== 'param');
    const isValue = parent !== undefined && subject.parent(parent)?.kind === 'assignment';
    const today = isWhole && !isValue ? quoteYsh(node.text) : `$[${quoteYsh(node.text)}]`;
    found(node, today, [replace(node, today)]);
  }
  for (const { start, op, target } of subject.all('redirect')) {
    const written = text.slice(start, target.start);
    if (op === '<<<' && !written.includes('<<<'))
      found(at(start, 2), '<<<', [insert(start + written.indexOf('<<'), '<')]);
  }
  for (const { iterable } of subject.all('for-each')) {
    const only = Array.isArray(iterable) && iterable.length === 1 ? iterable[0].parts[0] : null;
    if (only?.kind !== 'splice' || evidentType(only.expr, subject.symbols) !== 'Dict') continue;
    const today = `(${subject.text(only.expr)})`;
    found(only, today, [replace(only, today)]);
  }
}

/** The `x` of `:x`. */
function markedName(word: Word | undefined): string | undefined {
  return word && /^:([A-Za-z_]\w*)$/.exec(constantText(word) ?? '')?.[1];
}

function inJson(subject: Subject, { node, args }: Invocation, found: Found): void {
  const [action, ...rest] = args.map((word) => subject.text(word));
  const name = markedName(args.at(-1));
  const flags = rest.slice(0, name === undefined ? undefined : -1).join(' ');
  const positional = node.typedArgs?.positional ?? [];
  const value = name ?? (positional.length === 1 ? subject.text(positional[0]) : undefined);
  if (rest.length === 0 || value === undefined) return;
  const span = { start: args[1].start, end: (node.typedArgs ?? args[args.length - 1]).end };
  const indent = /^--indent[ =](\d+)$/.exec(flags)?.[1];
  const space = indent ?? (/^--pretty=[Ff0]/.test(flags) ? '0' : undefined);
  const today =
    action === 'read'
      ? `(&${value})`
      : `(${value}${space === undefined ? '' : `, space=${space}`})`;
  const isSure =
    (flags === '' || space !== undefined) && node.redirects.every(({ start }) => start >= span.end);
  found(span, today, isSure && !node.typedArgs?.named.length ? [replace(span, today)] : undefined);
}

function inRead(subject: Subject, { args }: Invocation, found: Found): void {
  const name = markedName(args.at(-1));
  const line = args.find((word) => constantText(word) === '--line');
  if (name !== undefined) {
    const today = `--raw-line (&${name})`;
    const span = { start: args[0].start, end: args[args.length - 1].end };
    found(
      span,
      today,
      args.length === (line === undefined ? 1 : 2) ? [replace(span, today)] : undefined,
    );
  } else if (line !== undefined) {
    // Inside `each-line`, `_line` is today's spelling.
    const uses = subject.symbols.named('_line', 'variable');
    const isShared = /each-line|-match|split-by/.test(subject.script.source.text);
    const isFirst =
      subject
        .calls('read')
        .find((call) => call.args.some((word) => constantText(word) === '--line'))?.args === args;
    const edits = [
      replace(line, '--raw-line'),
      ...(isFirst ? uses.map((use) => replace(use, '_reply')) : []),
    ];
    found(line, '--raw-line, into _reply', isShared ? undefined : edits);
  }
}

function inAppend({ node, args }: Invocation, found: Found): void {
  const name = markedName(args.at(0));
  if (name === undefined) return;
  const text = args.length === 2 ? constantText(args[1]) : null;
  const head = { start: node.start, end: args[0].end };
  const edits =
    text !== null && !/[*?[{~]/.test(text)
      ? [replace(node, `call ${name}->append(${quoteYsh(text)})`)]
      : [replace(head, `call ${name}->extend(:|`), insert(node.end, ' |)')];
  found(head, `call ${name}->append(item)`, node.redirects.length === 0 ? edits : undefined);
}

/** `proc p(:out)`, its `setref`s and its callers change together, if the parameter is the last. */
function inProc(subject: Subject, proc: Proc, found: Found): void {
  const { signature } = proc;
  const params = signature?.words.params ?? [];
  const ref = params.find(({ isRef }) => isRef);
  if (signature === null || ref === undefined) return;
  const before = params.at(-2)?.end ?? signature.start + 1;
  const edits = [replace({ start: before, end: ref.start + 1 }, '; ')];
  let isSure = /^:\w+\s*\)$/.test(subject.text({ start: ref.start, end: signature.end }));
  for (const use of subject.symbols
    .named(ref.name, 'variable')
    .filter(({ owner, node }) => owner === proc && node !== ref)) {
    const statement = use.ancestors.at(-1);
    if (statement?.kind !== 'mutation' || statement.keyword !== 'setref' || statement.op !== null)
      isSure = false;
    else {
      const equals = /=\s*/.exec(subject.text({ start: use.end, end: statement.end }));
      const value = use.end + (equals?.index ?? 0) + (equals?.[0].length ?? 0);
      edits.push(
        replace({ start: statement.start, end: value }, `call ${ref.name}->setValue(`),
        insert(statement.end, ')'),
      );
    }
  }
  for (const { node, args } of subject.calls(proc.name.name)) {
    const name = markedName(args.at(-1));
    if (name === undefined || node.typedArgs !== null) isSure = false;
    else edits.push(replace(args[args.length - 1], `(&${name})`));
  }
  found(ref, `(; ${ref.name}), with call ${ref.name}->setValue(value)`, isSure ? edits : undefined);
}

export const olderSpelling: Rule = {
  name: 'older-spelling',
  severity: 'note',
  only: 'ysh',
  reason:
    'This works, but is how an earlier version of YSH spelled it. The rule covers `%(a b)`, `==`, ' +
    "`!=`, `d->key`, `_ f()`, `$f(x)`, `@f(x)`, `$'...'`, `<< '''`, `for k in @dict`, `append :a`, " +
    '`read :x`, `read --line`, `json read :d`, `json write --indent` and `proc p(:out)`.',
  example: [
    'var a = %(x y)\nif (len(a) == 2) { echo two }',
    'var a = :| x y |\nif (len(a) === 2) { echo two }',
  ],
  check(subject, report) {
    const found: Found = (span, today, edits) =>
      report(span, 'this is an older spelling', { hint: `write ${today}`, edits, isSafe: true });
    inExpressions(subject, found);
    inWords(subject, found);
    for (const call of subject.calls('json', 'json8')) inJson(subject, call, found);
    for (const call of subject.calls('read')) inRead(subject, call, found);
    for (const call of subject.calls('append')) inAppend(call, found);
    for (const proc of subject.all('proc')) inProc(subject, proc, found);
  },
};
