import type { Script } from '../../parse/script.ts';
import { type Node, walkInSource } from '../../syntax/walk.ts';
import type { Span } from '../../text/source.ts';
import type { Rule, Subject } from './rule.ts';

const directive = /^#\s*(?:lint:|(shellcheck))\s.*?\bdisable(-file)?=([\w,-]+)/;

/** Whether a comment turns a rule off at an offset. */
export function silencer(subject: Subject): (rule: Rule, offset: number) => boolean {
  const { source, comments, tree } = subject.script;
  const statements: Node[] = [
    ...subject.all('list').flatMap(({ commands }) => commands),
    ...subject.all('case-arm', 'ysh-case-arm'),
  ].sort((a, b) => a.start - b.start);

  const regions = comments.flatMap((comment) => {
    const found = directive.exec(source.slice(comment));
    if (found === null) return [];
    const line = source.lineSpan(comment.start);
    const next = statements.find(({ start }) => start > comment.start);
    const isTrailing = source.text.slice(line.start, comment.start).trim() !== '';
    // For ShellCheck, a comment before the first command covers the file.
    const coversFile =
      found[2] !== undefined || (found[1] !== undefined && next === tree.commands[0]);
    const span: Span | undefined = coversFile ? tree : isTrailing ? line : next;
    return span === undefined ? [] : [{ span, names: found[3].split(',') }];
  });

  return (rule, offset) => {
    const codes = (rule.shellcheck ?? []).flatMap((code) => [`SC${code}`, String(code)]);
    return regions.some(
      ({ span, names }) =>
        span.start <= offset &&
        offset <= span.end &&
        names.some((name) => name === rule.name || name === 'all' || codes.includes(name)),
    );
  };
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
