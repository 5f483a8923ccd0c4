import type { Script } from '../../parse/script.ts';
import { type Node, walkInSource } from '../../syntax/walk.ts';
import type { Span } from '../../text/source.ts';
import { directivesOf } from '../analysis/directives.ts';
import { memoized } from '../analysis/memo.ts';
import { coverage, partitionPoint } from '../analysis/sorted.ts';
import type { Rule, Subject } from './rule.ts';

const ownDirective = /^#\s*lint:\s.*?\bdisable(-file)?=([\w,-]+)/;

/** Whether `name` is the rule's own, one of ShellCheck's numbers for it, or a range that holds one. */
function isNameOf(rule: Rule, name: string): boolean {
  if (name === rule.name || name === 'all') return true;
  const [, low, high = low] = /^(?:SC)?(\d+)(?:-(?:SC)?(\d+))?$/.exec(name) ?? [];
  return rule.shellcheck?.some((code) => Number(low) <= code && code <= Number(high)) ?? false;
}

/** Each name that a comment disables, and the text for which it does so. */
function regionsOf(subject: Subject): { name: string; span: Span }[] {
  const { source, comments, tree } = subject.script;
  const statements: Node[] = [
    ...subject.all('list').flatMap(({ commands }) => commands),
    ...subject.all('case-arm', 'ysh-case-arm'),
  ].sort((a, b) => a.start - b.start);
  const regions = (
    comment: Span,
    names: string,
    coversFile: boolean,
  ): { name: string; span: Span }[] => {
    const line = source.lineSpan(comment.start);
    const next = statements.at(partitionPoint(statements, ({ start }) => start <= comment.start));
    const isTrailing = source.text.slice(line.start, comment.start).trim() !== '';
    const span: Span | undefined = coversFile ? tree : isTrailing ? line : next;
    return span === undefined ? [] : names.split(',').map((name) => ({ name, span }));
  };
  const own = comments.flatMap((comment) => {
    const found = ownDirective.exec(source.slice(comment));
    return found === null ? [] : regions(comment, found[2], found[1] !== undefined);
  });
  // For ShellCheck, a comment before the first command covers the file.
  const firstCommand = tree.commands.at(0)?.start ?? tree.end;
  const borrowed = directivesOf(subject.script)
    .filter(({ key }) => key === 'disable')
    .flatMap((directive) => regions(directive, directive.value, directive.start < firstCommand));
  return [...own, ...borrowed];
}

/** Whether a rule is off at an offset, by a comment or because it is among the `disabled`. */
export function silencer(
  subject: Subject,
  disabled: string[],
): (rule: Rule, offset: number) => boolean {
  const regions = [
    ...regionsOf(subject),
    ...disabled.map((name) => ({ name, span: subject.script.tree })),
  ];
  const coverageOf = memoized((rule: Rule) =>
    coverage(regions.filter(({ name }) => isNameOf(rule, name)).map(({ span }) => span)),
  );
  return (rule, offset) => coverageOf(rule)(offset);
}

/** The start of the nearest line before which a comment would cover `offset`. */
export function statementLine({ source, tree }: Script, offset: number): number | null {
  let found: number | null = null;
  walkInSource(tree, (node, ancestors) => {
    if (offset < node.start || node.end < offset || node.kind === 'word') return false;
    if (ancestors.at(-1)?.kind !== 'list') return true;
    const { start } = source.lineSpan(node.start);
    if (source.text.slice(start, node.start).trim() === '') found = start;
    return true;
  });
  return found;
}
