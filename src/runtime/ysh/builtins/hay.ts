/** Hay: commands that build a tree of data, in place of doing anything. */

import type { OptionName } from '../../../lang/options.ts';
import { staticContext } from '../../../lang/parse/context.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import { Source } from '../../../lang/text/source.ts';
import { builtin, usage } from '../../builtins/builtin.ts';
import { type Builtin, type Invokable, noExtras } from '../../interpreter/callees.ts';
import { runBuiltin } from '../../interpreter/commands/invoke.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Sandbox } from '../../state/modes.ts';
import { fail } from '../../value/errors.ts';
import { Dict, type List } from '../../value/value.ts';
import { blockDict } from '../core/block-dict.ts';
import type { Block } from '../core/code.ts';
import { fatal } from '../core/errors.ts';
import { readToEnd, withFile } from '../core/files.ts';
import { type Ysh, yshOf } from '../core/interpreter.ts';
import { watchForProcs } from '../core/lookup.ts';
import { refuseIfPure, sandboxed } from '../core/purity.ts';
import { blockOf, placeNamed, placeParam, reply, typedArguments } from '../core/typed-args.ts';
import { parseBlock } from '../functions/reflection.ts';

/** The kinds of node that may stand at one level, each with those that may stand within it. */
type Kinds = Map<string, Kinds>;

class Hay {
  readonly kinds: Kinds = new Map();
  /** Where the running block is: which kinds it may use, and where its nodes go. */
  allowed = this.kinds;
  children: List = [];
  result = new Dict();

  constructor() {
    this.clearResult();
  }

  clearResult(): void {
    this.children = [];
    this.result = new Dict().set('source', null).set('children', this.children);
  }

  define(path: string): void {
    let level = this.kinds;
    for (const name of path.split('/')) {
      if (name === '') usage(`'${path}' has an empty name in it`);
      const inner = level.get(name) ?? new Map<string, Kinds>();
      level.set(name, inner);
      level = inner;
    }
  }
}

const hayOfShell = perShell(() => new Hay());

export function hayOf(ysh: Ysh): Hay {
  return hayOfShell(ysh.shell);
}

function nodeFinder(ysh: Ysh, hay: Hay): (name: string) => Invokable | null {
  const nodeOf = (name: string): Invokable => ({
    invoke: (args, typed) =>
      runBuiltin(ysh.shell, 'haynode', haynode, [name, ...args], { ...noExtras, typed }),
  });
  return (name) => (hay.allowed.has(name) ? nodeOf(name) : null);
}

function evaluateAttributes(ysh: Ysh, type: string, block: Block, node: Dict): void {
  const hay = hayOf(ysh);
  const { allowed, children } = hay;
  hay.allowed = allowed.get(type) ?? new Map<string, Kinds>();
  node.set('children', (hay.children = []));
  try {
    const frame = block.code.open(block.captured, null);
    block.code.runEnclosed(frame);
    node.set('attrs', blockDict(block.code, frame));
  } finally {
    Object.assign(hay, { allowed, children });
  }
}

/** A type in capitals keeps its block as text. Any other runs it, and keeps its variables. */
export const haynode: Builtin = builtin({
  raw: true,
  typed: true,
  operands: 'TYPE [ARG...] [{ BLOCK }]',
  pure: true,
  run({ shell, args, extras }) {
    const ysh = yshOf(shell);
    const [type, ...words] = args;
    const block = blockOf(extras);
    if (words.length === 0 && block === null) usage('expected an argument or a block');
    if (block?.code.isLiteral === false) throw fatal('a Hay node takes a block in braces');
    const isCode = /[A-Z]/.test(type) && !/[a-z]/.test(type);
    if (isCode && block === null) usage(`${type} needs a block, as its name is in capitals`);
    const node = new Dict().set('type', type).set('args', words);
    hayOf(ysh).children.push(node);
    if (isCode) for (const [key, value] of block?.sourceCode() ?? []) node.set(key, value);
    else if (block !== null) evaluateAttributes(ysh, type, block, node);
    return 0;
  },
});

const allowedBuiltins = new Set([
  'haynode',
  'use',
  'echo',
  'write',
  'break',
  'continue',
  'return',
  'exit',
  'error',
  'assert',
]);

const restricted: Sandbox = {
  check: () => undefined,
  allowsBuiltin: (name) => allowedBuiltins.has(name),
  allowsPrograms: () => false,
};

const hayOptions: OptionName[] = [
  'errexit',
  'inherit_errexit',
  'command_sub_errexit',
  'nounset',
  'simple_word_eval',
];

/** With these as variables of its own, the block's `setvar` cannot reach those of its caller. */
function copiesOfAssigned(ysh: Ysh, { code, captured }: Block): Dict {
  const copies = new Dict();
  walk(code.body, (node) => {
    const targets = node.kind === 'mutation' && node.keyword === 'setvar' ? node.targets : [];
    for (const { name } of targets.filter((target) => target.kind === 'name')) {
      const value = ysh.valueIn(code.unit.variable(name).find(captured));
      if (value !== undefined) copies.set(name, value);
    }
    return true;
  });
  return copies;
}

export function evalHay(ysh: Ysh, block: Block): Dict {
  const { shell } = ysh;
  const hay = hayOf(ysh);
  const wereOff = hayOptions.filter((name) => !shell.options[name]);
  for (const name of wereOff) shell.setOption(name, true);
  hay.clearResult();
  try {
    sandboxed(shell, restricted, () => block.runEnclosed(copiesOfAssigned(ysh, block)));
    return hay.result;
  } finally {
    hay.clearResult();
    for (const name of wereOff) shell.setOption(name, false);
  }
}

export function parseHay(ysh: Ysh, path: string): Block {
  refuseIfPure(ysh.shell, 'Reads of files');
  const source = new Source(path, withFile(ysh.shell, path, readToEnd));
  return parseBlock(ysh, source, staticContext('ysh'), 'parseHay');
}

function outline(kinds: Kinds, indent: string): string {
  return [...kinds]
    .map(([name, inner]) => `${indent}${name}\n${outline(inner, `${indent}  `)}`)
    .join('');
}

export const hayCommand = builtin({
  typed: true,
  operands: 'define TYPE[/TYPE]... | eval (&PLACE) { BLOCK } | reset | pp',
  pure: true,
  run(call) {
    const { shell } = call;
    const [action, ...operands] = call.operands;
    const ysh = yshOf(shell);
    const hay = hayOf(ysh);
    switch (action) {
      case 'define':
        if (operands.length === 0) usage('define needs the name of a type');
        for (const path of operands) hay.define(path);
        ysh.findNode ??= nodeFinder(ysh, hay);
        watchForProcs(ysh);
        return 0;
      case 'eval': {
        const [given] = typedArguments(call, [placeParam]);
        const place = given ?? placeNamed(shell, operands.at(0) ?? usage('eval needs a place'));
        const block = blockOf(call.extras) ?? usage('expected a block');
        return reply(shell, place, evalHay(ysh, block));
      }
      case 'reset':
        hay.kinds.clear();
        hay.clearResult();
        return 0;
      case 'pp':
        shell.print(outline(hay.kinds, ''));
        return 0;
      default:
        return call.operands.length === 0
          ? usage('expected an action')
          : fail(`${action}: no such action`, 2);
    }
  },
});
