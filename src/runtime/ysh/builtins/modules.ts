/** `use`, and the builtins that help a file to be both a program and a library. */

import { Parser } from '../../../lang/parse/parser.ts';
import { type Site, Source } from '../../../lang/text/source.ts';
import { builtin, flag, usage } from '../../builtins/builtin.ts';
import type { TypedArgs } from '../../interpreter/callees.ts';
import { contextFor, runCommands } from '../../interpreter/evaluate.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { readFile } from '../../process/files.ts';
import { listFrames } from '../../state/call-stack.ts';
import { Attr, type Cell } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { Module } from '../../state/scope.ts';
import { Callable, Obj } from '../../value/entities.ts';
import { fail, Reach, ShellError } from '../../value/errors.ts';
import { didYouMean } from '../../value/expr-error.ts';
import { Dict, dictOf, type Value } from '../../value/value.ts';
import { Command, invokableOf } from '../core/callables.ts';
import { variableIn } from '../core/frame.ts';
import { type Ysh, yshOf } from '../core/interpreter.ts';
import { watchForProcs } from '../core/lookup.ts';

/** What makes a module a command: `module NAME ARG...` runs its proc NAME. */
class ModuleInvoker extends Command {
  constructor(private readonly shell: Shell) {
    super();
  }

  get typeName(): string {
    return 'BuiltinProc';
  }

  invoke([name = '', ...args]: string[], typed: TypedArgs | null): number {
    const [module, ...positional] = typed?.positional ?? [];
    const members = module instanceof Obj ? module.props : new Dict();
    const proc = invokableOf(members.get(name));
    if (proc === null || typed === null) {
      const message = members.has(name)
        ? `'${name}' is not a proc`
        : `the module has no proc '${name}'`;
      this.shell.report({
        site: null,
        message,
        hint: didYouMean(name, members.keys()) ?? null,
      });
      return 2;
    }
    this.shell.current.site = siteOfSecondWord(this.shell);
    return proc.invoke(args, { ...typed, positional });
  }
}

/** Calling a module runs the builtin that its name hides, so `use list.ysh` does not take away `list()`. */
class Namesake extends Callable {
  constructor(private readonly builtin: Callable) {
    super();
  }

  get typeName(): string {
    return 'BuiltinFunc';
  }

  call(args: Value[], named: Dict | null, site: Site | undefined): Value {
    return this.builtin.call(args.slice(1), named, site);
  }
}

function moduleName(path: string): string {
  return path.replace(/^.*\/|\.ysh$/g, '');
}

export function siteOfSecondWord({ current: { site } }: Shell): Site | null {
  const { node } = (site ?? {}) as Partial<CommandSite>;
  return site && node?.kind === 'simple' && node.words.length > 1
    ? { ...site, span: node.words[1] }
    : site;
}

const sharedNames = new Set(
  'ENV ARGV PS4 IFS PWD OLDPWD BASH_REMATCH LIB_OSH LIB_YSH OILS_VERSION OIL_VERSION UID EUID PPID'.split(
    ' ',
  ),
);

function sharedCell({ vars }: Shell, name: string): Cell | undefined {
  if (sharedNames.has(name)) return vars.main.fixed(name);
  const cell = vars.main.cells.get(name);
  return cell && (cell.flags & (Attr.Computed | Attr.Export | Attr.Watched)) !== 0
    ? cell
    : undefined;
}

function runModule(shell: Shell, path: string, text: string): Module {
  const { vars } = shell;
  const { frame: caller } = shell.calls;
  const { site } = shell.current;
  const outer = { module: vars.module, frame: vars.frame };
  const module = new Module((name) => sharedCell(shell, name));
  const source = new Source(path, text);
  Object.assign(vars, { module, frame: null });
  shell.directory.remember(path, shell.inPlace);
  shell.calls.frame = { name: 'use', kind: 'source', file: path, site, args: [], caller };
  try {
    runCommands(shell, new Parser(source, contextFor(shell, source)));
    return module;
  } finally {
    Object.assign(vars, outer);
    shell.calls.frame = caller;
    shell.current.site = site;
  }
}

/** A file of the embedded library provides whatever does not start with an underscore. */
function providedNames(module: Module, path: string, shell: Shell): string[] {
  const listed = module.cells.get('__provide__')?.value;
  if (Array.isArray(listed) && listed.every((name) => typeof name === 'string')) return listed;
  if (listed === undefined && path.startsWith('///')) {
    const own = [...module.cells.values()].filter(
      (cell) => cell !== shell.vars.main.cells.get(cell.name),
    );
    return own
      .filter(({ name, value }) => value !== undefined && name[0] !== '_')
      .map(({ name }) => name);
  }
  const hint = 'list the names that it offers:  const __provide__ = :| name other |';
  throw new ShellError(`${path} has no __provide__ that is a List of strings`, {
    hint,
    reach: Reach.Command,
  });
}

const modulesOf = perShell(() => new Map<string, Obj>());

function load(ysh: Ysh, path: string): Obj {
  const { shell } = ysh;
  const isLibrary = path.startsWith('///');
  if (shell.setup.restricted && path.includes('/') && !isLibrary) fail(`${path}: restricted`);
  const loaded = modulesOf(shell);
  const identity = isLibrary ? path : sys.realpath(path);
  const known = typeof identity === 'string' ? loaded.get(identity) : undefined;
  if (known !== undefined) return known;
  const text = readFile(path);
  if (typeof text !== 'string') fail(`${path}: ${sys.strerror(-text)}`);
  const methods = dictOf([['__invoke__', new ModuleInvoker(shell)]]);
  const namesake = ysh.library.constant(moduleName(path));
  if (namesake instanceof Callable) methods.set('__call__', new Namesake(namesake));
  const object = new Obj(new Dict(), new Obj(methods, null));
  // It is known before it runs, so that two modules can use each other.
  loaded.set(`${identity}`, object);
  try {
    const module = runModule(shell, path, text);
    for (const name of providedNames(module, path, shell)) {
      const value = ysh.valueIn(module.fixed(name));
      object.props.set(
        name,
        value === undefined ? fail(`${path} provides '${name}', but does not define it`) : value,
      );
    }
    return object;
  } catch (error) {
    loaded.delete(`${identity}`);
    throw error;
  }
}

export const use = builtin({
  flags: { extern: flag('--extern', 'declare the programs that a script needs, for tools to see') },
  operands: 'PATH [--pick NAME...]',
  nests: true,
  run({ shell, flags, operands }) {
    if (flags.extern) return 0;
    const [path, mode, ...picked] = operands;
    if (operands.length === 0) usage('expected the path of a module');
    if (operands.length > 1 && (mode !== '--pick' || picked.length === 0))
      usage('expected --pick and names');
    const ysh = yshOf(shell);
    if (ysh.frame?.scope.inCall || shell.vars.functionDepth > 0)
      usage('must stand at the top level');
    const module = load(ysh, path);
    const bind = (name: string, value: Value): void =>
      ysh.declare(variableIn(ysh.frame?.scope ?? shell.vars.module, name), value, false);
    watchForProcs(ysh);
    bind(moduleName(path), module);
    for (const name of picked) {
      const value = module.props.get(name);
      bind(name, value === undefined ? fail(`${path} does not provide '${name}'`) : value);
    }
    return 0;
  },
});

const guardsOf = perShell(() => new Set<string>());

export const sourceGuard = builtin({
  operands: 'NAME',
  pure: true,
  run({ shell, operands }) {
    if (operands.length !== 1) usage('expected one name');
    const guarded = guardsOf(shell);
    const isFirst = !guarded.has(operands[0]);
    guarded.add(operands[0]);
    if (isFirst || !(shell.options.redefine_source || shell.setup.interactive))
      return isFirst ? 0 : 1;
    if (shell.setup.interactive) shell.printError(`source-guard: loading ${operands[0]} again\n`);
    return 0;
  },
});

export const isMain = builtin({
  pure: true,
  run: ({ shell }) => (listFrames(shell.calls.frame).some(({ kind }) => kind === 'source') ? 1 : 0),
});
