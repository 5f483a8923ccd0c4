import { constantText, declarers, invocationOf } from '../analysis/invocation.ts';
import { asAssignment } from '../../syntax/assignment.ts';
import type { Simple } from '../../syntax/commands.ts';
import type { Assignment, Word } from '../../syntax/words.ts';
import { isOneField } from './fields.ts';
import type { Rewrite } from './rewrite.ts';
import { visit } from './visit.ts';
import { rewriteAsString, rewriteAsValue } from './words.ts';

export function rewriteSimple(r: Rewrite, node: Simple): void {
  const { assignments, words } = node;
  const owner = r.subject.ancestors(node).find(({ kind }) => kind === 'function');
  const inYsh = owner === undefined || r.plan.procs.has(owner);
  const call = invocationOf(node);
  if (
    words.length === 0 &&
    inYsh &&
    assignments.length === 1 &&
    r.plan.variables.converts(assignments[0].name)
  ) {
    return assign(r, keywordFor(r, assignments[0]), assignments[0]);
  }
  if (call?.name === 'local' && owner !== undefined && inYsh) return declareLocals(r, words);
  const exported = call?.name === 'export' && words.length === 2 ? asAssignment(words[1]) : null;
  if (exported?.value.kind === 'word' && r.plan.environment?.has(exported.name)) {
    r.replace(
      { start: node.start, end: exported.value.start },
      `setglobal ENV.${exported.name} = `,
    );
    return rewriteAsString(r, exported.value);
  }

  if (call === null ? words.length > 0 : isLax(r, node, call.name)) r.leave('laxness', node);
  if (call === null && words.length > 0) r.leave('declarations', node);
  if (call === null) return visit(r, node, true);
  const { name, nameWord, args } = call;
  if (declarers.has(name) || /^(unset|unalias|let)$/.test(name)) r.leave('declarations', node);
  if (name === 'trap') r.leave('trap', node);
  if (name === 'echo' && /^-[neE]+$/.test(args.length > 0 ? (constantText(args[0]) ?? '') : ''))
    r.leave('echo', node);
  if (name !== '[' && name !== 'test') return visit(r, node, true);

  const operands = name === '[' ? args.slice(0, -1) : args;
  const isClosed =
    name === 'test' || (args.length > 0 && r.subject.text(args[args.length - 1]) === ']');
  const isShort =
    operands.length >= 2 && operands.length <= 3 && (!r.splitsWords || operands.every(isOneField));
  if (!isClosed || !isShort) r.leave('test', node);
  if (!isClosed || name === 'test' || operands.length === 0) return visit(r, node, true);
  r.replace(nameWord, 'test');
  r.replace(args[args.length - 1], '');
  for (const child of [...node.assignments, ...operands, ...node.redirects]) visit(r, child);
}

/** Whether YSH's stricter builtins might refuse the command. */
function isLax(r: Rewrite, node: Simple, name: string): boolean {
  const around = r.subject.ancestors(node).map(({ kind }) => kind);
  if (name === 'break' || name === 'continue')
    return !around.some((kind) => /^(while|for|select)/.test(kind));
  if (name === 'return' && !around.includes('function')) return true;
  if (name === 'cd' || name === 'pwd') return node.words.length !== (name === 'cd' ? 2 : 1);
  return node.assignments.length > 0 && name !== 'read' && r.subject.library.builtins.has(name);
}

function keywordFor(r: Rewrite, assignment: Assignment): string {
  const uses = r.subject.symbols.named(assignment.name, 'variable');
  const use = uses.find(({ node }) => node === assignment);
  if (use === undefined) return 'setglobal';
  const first = uses.find(({ owner, role }) => owner === use.owner && role !== 'read') ?? use;
  if (use.owner !== null)
    return first.role === 'declare' || first.node.kind === 'for' ? 'setvar' : 'setglobal';
  if (!r.plan.variables.isUnconditional(first)) return 'setglobal';
  return first === use ? 'var' : 'setvar';
}

function assign(r: Rewrite, keyword: string, { start, name, value }: Assignment): void {
  r.replace({ start, end: value.start }, `${keyword} ${name} = `);
  if (value.kind === 'word') rewriteAsValue(r, name, value);
}

function declareLocals(r: Rewrite, words: Word[]): void {
  words.slice(1).forEach((word, at) => {
    r.replace(
      { start: at === 0 ? words[0].start : words[at].end, end: word.start },
      at === 0 ? '' : '; ',
    );
    const assignment = asAssignment(word);
    if (assignment === null) r.replace(word, `var ${r.subject.text(word)} = ''`);
    else assign(r, 'var', assignment);
  });
}
