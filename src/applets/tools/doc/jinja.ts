// Nunjucks gives operators their JavaScript meanings. Templates written for Sphinx expect Python's.
import nunjucks from 'nunjucks';

interface Pair {
  left: unknown;
  right: unknown;
}

type Step<Node> = (this: Compiler, node: Node, frame: unknown, isAsync?: boolean) => void;

interface Compiler {
  _emit(code: string): void;
  compile: Step<unknown>;
  compileAdd: Step<Pair>;
  compileArray: Step<unknown>;
  compileGroup: Step<{ children: unknown[] }>;
  compileIf: Step<{ cond: unknown }>;
  compileInlineIf: Step<{ cond: unknown }>;
  compileNot: Step<{ target: unknown }>;
}

interface Internals {
  compiler: { Compiler: { prototype: Compiler } };
  nodes: { Not: new (line: number, column: number, target: unknown) => unknown };
}

const { compiler, nodes } = nunjucks as typeof nunjucks & Internals;

function emitCall(to: Compiler, func: string, args: unknown[], frame: unknown): void {
  to._emit(`(${func})(`);
  for (const arg of args) {
    to.compile(arg, frame);
    to._emit(',');
  }
  to._emit(')');
}

/** Makes `(a, b)` a tuple, `+` join lists, and an empty list false. */
export function installJinjaOperators(): void {
  nunjucks.installJinjaCompat();
  const steps = compiler.Compiler.prototype;
  const { compileGroup } = steps;
  steps.compileGroup = function (node, frame): void {
    (node.children.length > 1 ? this.compileArray : compileGroup).call(this, node, frame);
  };
  steps.compileAdd = function ({ left, right }, frame): void {
    emitCall(this, '(a, b) => Array.isArray(a) ? a.concat(b) : a + b', [left, right], frame);
  };
  steps.compileNot = function ({ target }, frame): void {
    emitCall(this, '(a) => Array.isArray(a) ? a.length === 0 : !a', [target], frame);
  };
  for (const name of ['compileIf', 'compileInlineIf'] as const) {
    const original = steps[name];
    steps[name] = function (node, frame, isAsync): void {
      node.cond = new nodes.Not(0, 0, new nodes.Not(0, 0, node.cond));
      original.call(this, node, frame, isAsync);
    };
  }
}
