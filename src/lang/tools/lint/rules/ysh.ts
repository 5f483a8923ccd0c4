import type { Arity } from '../../analysis/library.ts';
import { definitionAt } from '../../analysis/symbols.ts';
import { evidentType } from '../../analysis/types.ts';
import type { Node } from '../../../syntax/walk.ts';
import type { ArgList, Expr, ParameterGroup, Signature } from '../../../syntax/ysh.ts';
import { replace } from '../../../text/edits.ts';
import type { Span } from '../../../text/source.ts';
import type { Report, Rule, Subject } from '../rule.ts';

const undeclaredSetvar: Rule = {
  name: 'undeclared-setvar',
  severity: 'warning',
  only: 'ysh',
  reason:
    'At the top level, `setvar` creates a variable that does not exist, so a misspelled name goes ' +
    'unnoticed. In a proc or func it is a syntax error.',
  example: ['var total = 0\nsetvar totl = total + 1', 'var total = 0\nsetvar total = total + 1'],
  check({ symbols, program }, report) {
    for (const use of program.isOpen ? [] : symbols.occurrences) {
      const parent = use.ancestors.at(-1);
      if (use.role !== 'write' || parent?.kind !== 'mutation' || parent.keyword !== 'setvar')
        continue;
      const isDeclared = symbols
        .same(use)
        .some(({ role, ancestors }) => role !== 'read' && ancestors.at(-1)?.kind !== 'mutation');
      if (
        isDeclared ||
        /^[A-Z_]/.test(use.name) ||
        program.elsewhere(use.name, 'variable').length > 0
      )
        continue;
      report(use, `'${use.name}' is not declared`, { hint: `declare it with var ${use.name}` });
    }
  },
};

const constAssignment: Rule = {
  name: 'const-assignment',
  severity: 'error',
  reason: 'A `const` can be neither assigned nor declared again.',
  example: ['const limit = 3\nsetvar limit = 4', 'var limit = 3\nsetvar limit = 4'],
  check({ symbols, script }, report) {
    for (const constant of symbols.occurrences) {
      const [list, declaration] = constant.ancestors.slice(-2);
      if (
        constant.role !== 'declare' ||
        declaration?.kind !== 'var-decl' ||
        declaration.keyword !== 'const'
      )
        continue;
      for (const use of symbols.same(constant)) {
        const isAgain =
          use.role === 'declare' && use.ancestors.at(-2) === list && !script.options.redefine_const;
        const isAssigned = use.role === 'write' && (use.owner === null || use.isGlobal === true);
        if (use.start <= constant.start || !(isAgain || isAssigned)) continue;
        report(use, `'${use.name}' is a const, from line ${script.source.lineAt(constant.start)}`);
      }
    }
  },
};

function arityOf({ params, rest }: ParameterGroup, { named }: Signature): Arity {
  return {
    least: params.filter(({ initial }) => initial === null).length,
    most: rest === null ? params.length : Infinity,
    named: named.rest === null ? named.params.map(({ name }) => name) : null,
  };
}

function checkCount(
  span: Span,
  what: string,
  count: number,
  { least, most }: Arity,
  report: Report,
): void {
  if (count >= least && count <= most) return;
  const bound = least === most ? '' : count < least ? 'at least ' : 'at most ';
  report(span, `${what}: expected ${bound}${count < least ? least : most}, found ${count}`);
}

function checkArgs(
  span: Span,
  name: string,
  args: ArgList | null,
  arity: Arity,
  report: Report,
): void {
  const { positional = [], named = [] } = args ?? {};
  if (positional.every(({ kind }) => kind !== 'spread')) {
    checkCount(args ?? span, `typed arguments of ${name}`, positional.length, arity, report);
  }
  for (const arg of named) {
    if (arg.kind === 'named-arg' && arity.named?.includes(arg.name) === false) {
      report(arg, `${name} has no named parameter '${arg.name}'`);
    }
  }
}

function arityOfCallee(subject: Subject, callee: Expr): Arity | undefined {
  const { symbols, library, program } = subject;
  if (callee.kind === 'attribute') {
    return library.methods.get(evidentType(callee.object, symbols) ?? '')?.get(callee.name);
  }
  const use = callee.kind === 'name' ? symbols.at(callee.start) : undefined;
  if (use === undefined) return undefined;
  const imported = program.elsewhere(use.name, 'variable').map(([, other]) => other);
  const writes = [...symbols.same(use), ...imported].filter(({ role }) => role !== 'read');
  if (writes.length === 0) return program.isOpen ? undefined : library.functions.get(use.name);
  const func = writes.length === 1 ? definitionAt(writes[0]) : null;
  return func?.kind === 'func' ? arityOf(func.signature.positional, func.signature) : undefined;
}

const wrongArity: Rule = {
  name: 'wrong-arity',
  severity: 'error',
  only: 'ysh',
  reason: 'The arguments of this call do not fit the parameters of its proc, func or method.',
  example: [
    'func twice(n) { return (n * 2) }\necho $[twice(1, 2)]',
    'func twice(n) { return (n * 2) }\necho $[twice(1)]',
  ],
  check(subject, report) {
    for (const { callee, args } of subject.all('call')) {
      const arity = arityOfCallee(subject, callee);
      if (arity !== undefined && 'name' in callee)
        checkArgs(args, callee.name, args, arity, report);
    }
    for (const { node, name, nameWord, args } of subject.calls()) {
      const proc = subject.program.command(name);
      if (proc?.kind !== 'proc' || proc.signature === null || nameWord !== node.words[0]) continue;
      const { signature } = proc;
      checkArgs(nameWord, name, node.typedArgs, arityOf(signature.positional, signature), report);
      if (args.some((word) => /^@|[*?{]|\$@/.test(subject.text(word)))) continue;
      checkCount(
        nameWord,
        `words of ${name}`,
        args.length,
        arityOf(signature.words, signature),
        report,
      );
    }
  },
};

const unknownMethod: Rule = {
  name: 'unknown-method',
  severity: 'error',
  only: 'ysh',
  reason: 'The value has no such method. One that changes its subject is called with `->`.',
  example: ["var names = []\ncall names->push('a')", "var names = []\ncall names->append('a')"],
  check(subject, report) {
    for (const node of subject.all('attribute')) {
      const { op, object, name, end } = node;
      const type = evidentType(object, subject.symbols);
      const methods = subject.library.methods.get(type ?? '');
      const parent = subject.parent(node);
      const isCalled = parent?.kind === 'call' && parent.callee === node;
      // `=>` also finds functions, and a Dict's keys are its attributes.
      if (methods === undefined || op === '=>' || (type === 'Dict' && (op === '.' || !isCalled)))
        continue;
      const method = methods.get(name);
      const span = { start: end - name.length, end };
      if (method === undefined) {
        report(span, `${type} has no method '${name}'`, {
          hint: `it has ${[...methods.keys()].sort().join(', ')}`,
        });
      } else if (
        method.mutates !== (op === '->') &&
        !/^_\s/.test(subject.text(subject.ancestors(node)[1]))
      ) {
        const right = method.mutates ? '->' : '.';
        const edits = [replace({ start: span.start - op.length, end: span.start }, right)];
        report(span, `${name} is called with ${right}`, { hint: `write ${right}${name}`, edits });
      }
    }
  },
};

const scalars = ['Str', 'Int', 'Float', 'Bool', 'Null', 'Eggex'];
const numbers = ['Int', 'Float', 'Str'];

/** The operands of a node, each with the types that it may have and what is done to it. */
function demandsOf(node: Node): [Node, string[], string][] {
  switch (node.kind) {
    case 'binary': {
      const allowed = node.op === '++' ? ['Str', 'List', 'Dict'] : numbers;
      return [node.left, node.right].map((operand) => [
        operand,
        allowed,
        `be an operand of ${node.op}`,
      ]);
    }
    case 'call':
      return [[node.callee, [], 'be called']];
    case 'index':
      return [[node.object, ['Str', 'List', 'Dict'], 'be indexed']];
    case 'splice':
      return [[node.expr, ['List', 'Dict'], 'be spliced']];
    case 'expr-sub':
      return [[node.expr, scalars, 'be a word']];
    case 'param':
      return node.subscript === null && node.prefix === '' ? [[node, scalars, 'be a word']] : [];
    case 'for-each':
      return Array.isArray(node.iterable)
        ? []
        : [[node.iterable, ['List', 'Dict', 'Range'], 'be looped over']];
    default:
      return [];
  }
}

const wrongType: Rule = {
  name: 'wrong-type',
  severity: 'error',
  only: 'ysh',
  reason:
    'The operation does not accept this type. The type is known for a literal, and for a variable ' +
    'that is declared with one and never assigned.',
  example: ["var names = ['a', 'b']\necho $names", "var names = ['a', 'b']\necho @names"],
  check(subject, report) {
    for (const node of subject.all(
      'binary',
      'call',
      'index',
      'splice',
      'expr-sub',
      'param',
      'for-each',
    )) {
      for (const [operand, allowed, action] of demandsOf(node)) {
        const type = evidentType(operand, subject.symbols);
        if (type !== null && !allowed.includes(type))
          report(operand, `a value of type ${type} cannot ${action}`);
        else if (
          allowed === numbers &&
          operand.kind === 'single-quoted' &&
          !/^\s*[-+]?\d/.test(operand.text)
        ) {
          report(operand, 'this string is not a number', { hint: 'strings are joined with ++' });
        }
      }
    }
  },
};

const duplicateKey: Rule = {
  name: 'duplicate-key',
  severity: 'warning',
  reason: 'The later entry replaces the earlier one.',
  example: ['= {host: 1, host: 2}', '= {host: 1, port: 2}'],
  check(subject, report) {
    for (const { entries } of subject.all('dict-literal')) {
      const seen = new Set<string>();
      for (const { key } of entries) {
        if (key.kind !== 'single-quoted') continue;
        if (seen.has(key.text)) report(key, `the key '${key.text}' is repeated`);
        seen.add(key.text);
      }
    }
  },
};

export const yshRules = [
  undeclaredSetvar,
  constAssignment,
  wrongArity,
  unknownMethod,
  wrongType,
  duplicateKey,
];
