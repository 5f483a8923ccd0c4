import { constantText } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import { partitionPoint } from '../../analysis/sorted.ts';
import type { Occurrence } from '../../analysis/symbols.ts';
import type { Node } from '../../../syntax/walk.ts';
import { contains } from '../../../text/edits.ts';
import type { Rule, Subject } from '../rule.ts';

function variablesOf({ symbols }: Subject): Occurrence[] {
  return symbols.occurrences.filter(({ space }) => space === 'variable');
}

/** A file that is not run by itself shares its globals with whatever sources it. */
function isLibrary({ script }: Subject): boolean {
  return !script.source.text.startsWith('#!');
}

/** Code that is handed to another may be run with variables of the receiver's choosing. */
function isHandedOver(node: Node): boolean {
  if (node.kind === 'arg-list') return node.lazy;
  if (node.kind === 'simple')
    return (
      node.block !== null &&
      !/^(cd|try|fork|forkwait|shopt|redir)$/.test(constantText(node.words[0]) ?? '')
    );
  return node.kind === 'expr-literal' || node.kind === 'block-literal';
}

/** Whether something may set the variable, wherever it is read. */
function mayBeSet(subject: Subject, uses: readonly Occurrence[]): boolean {
  const { program } = subject;
  const [{ name }] = uses;
  const isSet = ({ role }: Occurrence): boolean => role !== 'read';
  if (uses.some(isSet) || program.elsewhere(name, 'variable').some(([, o]) => isSet(o)))
    return true;
  if (subject.language === 'ysh') return false;
  const isGuarded = ({ node, indexes }: Occurrence): boolean =>
    indexes === undefined && (node.kind !== 'param' || node.op?.kind === 'test');
  const inOthers = [...program.units.values()].some((unit) => unit.symbols.isMentioned(name));
  const isCoprocess =
    name.endsWith('_PID') &&
    subject.symbols
      .named(name.slice(0, -'_PID'.length), 'variable')
      .some(({ node }) => node.kind === 'coproc');
  return (
    inOthers ||
    isCoprocess ||
    /_proxy$/.test(name) ||
    uses.some(isGuarded) ||
    isTested(subject, uses)
  );
}

/** Whether YSH provides the name, or excuses this use of it. */
function isProvided(subject: Subject, use: Occurrence): boolean {
  const { program, library } = subject;
  const { name } = use;
  const isModule = program.main.imports.some(
    ({ path }) => path?.endsWith(`/${name}.ysh`) || path === `${name}.ysh`,
  );
  const isGuarded = use.node.kind === 'param' && use.node.op?.kind === 'test';
  const isKnown =
    library.functions.has(name) || library.globals.has(name) || program.command(name) !== null;
  return (
    isModule ||
    isGuarded ||
    isKnown ||
    subject.script.source.text.includes(`:${name}`) ||
    use.ancestors.some(isHandedOver)
  );
}

/** A script that asks whether a variable is empty expects it from the environment. */
function isTested(subject: Subject, uses: readonly Occurrence[]): boolean {
  return uses.some(({ node }) =>
    /-[nz] +"?$/.test(subject.text({ start: Math.max(0, node.start - 6), end: node.start })),
  );
}

const undefinedVariable: Rule = {
  name: 'undefined-variable',
  severity: 'warning',
  reason:
    'Nothing in the script, or in what it sources, sets this variable: it is probably misspelled. ' +
    'Names in capitals are taken to come from the environment.',
  example: [
    '#!/bin/bash\nfolder=/tmp\nls "$folder" "$fodler"',
    '#!/bin/bash\nfolder=/tmp\nls "$folder"',
  ],
  shellcheck: [2154],
  check(subject, report) {
    const isShell = subject.language !== 'ysh';
    if (
      subject.program.isOpen ||
      (isShell && isLibrary(subject)) ||
      subject.calls('eval').length > 0
    )
      return;
    const reported = new Set<string>();
    const isSet = memoized((uses: readonly Occurrence[]) => mayBeSet(subject, uses));
    const isIndexed = memoized((name: string) => {
      const uses = [
        ...subject.symbols.named(name, 'variable'),
        ...subject.program.elsewhere(name, 'variable').map(([, use]) => use),
      ];
      return (
        uses.some(({ value }) => value?.kind === 'array') &&
        !uses.some(({ isAssociative }) => isAssociative)
      );
    });
    for (const use of variablesOf(subject)) {
      const { name } = use;
      const isEnvironment = !isShell && /^(HOME|USER|TMPDIR)$/.test(name);
      if (use.role !== 'read' || reported.has(name) || (!isEnvironment && /^[A-Z_]/.test(name)))
        continue;
      if (use.indexes !== undefined && !isIndexed(use.indexes)) continue;
      if (isSet(subject.symbols.same(use)) || (!isShell && isProvided(subject, use))) continue;
      reported.add(name);
      report(use, `'${name}' is never set`, isEnvironment ? { hint: `write ENV.${name}` } : {});
    }
  },
};

const unusedVariable: Rule = {
  name: 'unused-variable',
  severity: 'warning',
  reason:
    'Nothing reads this variable, so either it or its use is misspelled, or it is left over. ' +
    'Exported variables, names in capitals and names that start with `_` are not reported, nor ' +
    'are the globals of a file with no `#!` line.',
  example: ['#!/bin/bash\ncount=3\necho done', '#!/bin/bash\ncount=3\necho "$count done"'],
  shellcheck: [2034],
  check(subject, report) {
    const { symbols, program } = subject;
    const exportsAll =
      /^#!.* -\w*a/.test(subject.script.source.text) ||
      subject.calls('set').some(({ node }) => /\s-\w*(a|o\s+allexport)/.test(subject.text(node)));
    if (exportsAll) return;
    const seen = new Set<Occurrence>();
    const isIndirect = subject
      .all('param')
      .some(({ prefix, subscript }) => prefix === '!' && subscript === null);
    const hasHiddenReaders =
      program.isOpen || isLibrary(subject) || isIndirect || subject.calls('eval').length > 0;
    for (const use of variablesOf(subject)) {
      if (seen.has(use) || /^(_|[A-Z\d_]+$)/.test(use.name)) continue;
      const all = symbols.same(use);
      for (const other of all) seen.add(other);
      if (
        all.some(({ role, escapes }) => role === 'read' || escapes) ||
        symbols.isMentioned(use.name)
      )
        continue;
      if (
        use.scope === null &&
        (hasHiddenReaders || program.elsewhere(use.name, 'variable').length > 0)
      )
        continue;
      if (!use.ancestors.some(isHandedOver)) report(use, `'${use.name}' is never used`);
    }
  },
};

/** The innermost construct around an occurrence that runs in a process of its own. */
function subshellOf({ script }: Subject, { ancestors, node }: Occurrence): Node | undefined {
  const path = [...ancestors, node];
  const lastpipe = script.options.lastpipe || script.dialect === 'ysh';
  return path.findLast((child, at) => {
    const parent = path.at(at - 1);
    if (parent?.kind === 'pipeline' && parent.stages.length > 1)
      return !lastpipe || child !== parent.stages.at(-1);
    return child.kind === 'background' || child.kind === 'subshell' || child.kind === 'command-sub';
  });
}

const lostInPipeline: Rule = {
  name: 'lost-in-pipeline',
  severity: 'warning',
  reason:
    'A stage of a pipeline, `( )`, `$( )` and a command run with `&` have their own variables. What one ' +
    'assigns is gone when it ends. In YSH, the last stage is the exception.',
  example: [
    'n=0\nls | while read -r _; do n=$((n + 1)); done\necho "$n"',
    'n=0\nwhile read -r _; do n=$((n + 1)); done < <(ls)\necho "$n"',
  ],
  shellcheck: [2030, 2031],
  check(subject, report) {
    const reported = new Set<Occurrence>();
    for (const write of variablesOf(subject).filter(({ role }) => role === 'write')) {
      const stage = subshellOf(subject, write);
      const isLoopVariable =
        write.node.kind === 'for' ||
        (write.ancestors.at(-2)?.kind === 'while' && write.node.kind === 'simple');
      const isPrivate = isLoopVariable || (write.node.kind === 'assignment' && write.escapes);
      if (
        stage === undefined ||
        isPrivate ||
        (write.owner !== null && contains(stage, write.owner))
      )
        continue;
      const uses = subject.symbols.same(write);
      const next = uses.at(partitionPoint(uses, ({ start }) => start < stage.end));
      // Parentheses around a change and its use are there to keep the change from lasting.
      const following = uses.at(partitionPoint(uses, ({ start }) => start <= write.start));
      const isContained =
        /sub/.test(stage.kind) &&
        (following !== next || write.node.kind === 'simple' || /^[A-Z_]+$/.test(write.name));
      if (isContained) continue;
      if (
        next?.role !== 'read' ||
        next.node.kind === 'simple' ||
        next.owner !== write.owner ||
        reported.has(next)
      )
        continue;
      reported.add(next);
      const line = subject.script.source.lineAt(write.start);
      report(next, `the value that line ${line} gave '${write.name}' was lost with its subshell`, {
        hint: /sub/.test(stage.kind) ? 'group with { }' : 'feed the loop with < <(command)',
      });
    }
  },
};

export const variableRules = [undefinedVariable, unusedVariable, lostInPipeline];
