/** What YSH adds to the core's builtins, and what its options take away. */

import { optionGroup, type OptionName } from '../../../lang/options.ts';
import { Source } from '../../../lang/text/source.ts';
import { builtin, eachOperand, flag, usage } from '../../builtins/builtin.ts';
import defer * as cd from '../../builtins/process/cd.ts';
import defer * as trap from '../../builtins/process/trap.ts';
import defer * as changes from '../../builtins/variables/option-changes.ts';
import { type Builtin, type Extras, noExtras } from '../../interpreter/callees.ts';
import { pipelineStatus } from '../../interpreter/commands/pipelines.ts';
import { runSource } from '../../interpreter/evaluate.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Signal } from '../../os/constants.ts';
import type { Job } from '../../process/jobs.ts';
import { Hook } from '../../process/traps.ts';
import { lineOf } from '../../state/line-numbers.ts';
import { fail } from '../../value/errors.ts';
import { onStack } from '../core/call-records.ts';
import { cleanupsOf } from '../core/cleanups.ts';
import { type Block, locationName } from '../core/code.ts';
import { fatal } from '../core/errors.ts';
import { FrameValue } from '../core/frame.ts';
import { yshOf } from '../core/interpreter.ts';
import { onlyBlock } from '../core/typed-args.ts';
import { rebind } from '../functions/reflection.ts';
import { runBlock } from './blocks.ts';
import { siteOfSecondWord } from './modules.ts';
import { isLong, readVariant } from './read.ts';

function runCore(shell: Shell, name: string, args: string[]): number {
  return shell.commands.builtin(name)?.run(shell, args, noExtras) ?? 127;
}

/** An error in the text says where the `eval` was. */
const evalString = builtin({
  raw: true,
  run({ shell, args: [text] }) {
    const site = siteOfSecondWord(shell);
    const place = site && ` at line ${lineOf(site)} of ${locationName(site.source)}`;
    return onStack(shell, 'eval', site, () =>
      runSource(shell, new Source(`[ eval arg${place ?? ''} ]`, text)),
    );
  },
});

const cdWithBlock = builtin({
  raw: true,
  typed: true,
  operands: 'DIR { BLOCK }',
  run(call) {
    const { shell, args } = call;
    const block = onlyBlock(call);
    if (args.length === 0) usage('a block needs a directory');
    const { current } = shell.directory;
    const previous = shell.vars.find('OLDPWD');
    const { value, flags } = previous;
    runCore(shell, 'cd', args);
    // The visit leaves no trace, even for `cd -`.
    Object.assign(previous, { value, flags });
    let isBack = false;
    const goBack = (): void => {
      if (isBack) return;
      isBack = true;
      cd.enter(shell, current, false);
      Object.assign(previous, { value, flags });
    };
    // `exit` does not unwind, and the code that it sets off expects the directory that it was written in.
    const { traps } = shell;
    const outerTrap = traps.action(Hook.Exit);
    const beforeExit = (): void => {
      if (traps.action(Hook.Exit) === outerTrap) goBack();
    };
    const run = (): number => runBlock(block);
    try {
      return traps.armed ? cleanupsOf(shell).guard(run, beforeExit) : run();
    } finally {
      goBack();
    }
  },
});

function optionsNamed(shell: Shell, name: string): OptionName[] {
  const group = optionGroup(name);
  const single = changes.shoptOptionNamed(shell, name)?.name ?? changes.setOptionNamed(name)?.name;
  return group.length > 0 ? group : [single ?? usage(`${name}: invalid option name`)];
}

const shoptWithBlock = builtin({
  raw: true,
  typed: true,
  operands: '--set|--unset OPTION... { BLOCK }',
  run(call) {
    const { shell, args } = call;
    const block = onlyBlock(call);
    const names = args
      .filter((arg) => !arg.startsWith('-'))
      .flatMap((name) => optionsNamed(shell, name));
    const saved = names.map((name) => [name, shell.options[name]] as const);
    const { frame } = yshOf(shell);
    const base = frame?.base ?? 0;
    try {
      runCore(shell, 'shopt', args);
      if (frame !== null && names.includes('dynamic_scope') && shell.options.dynamic_scope)
        frame.base = 0;
      return runBlock(block);
    } finally {
      if (frame !== null) frame.base = base;
      for (const [name, on] of saved) changes.changeOption(shell, name, on);
    }
  },
});

/** A handler may run between any two commands, so it neither feels nor changes what they are testing. */
function runHandler(shell: Shell, block: Block): number {
  const ysh = yshOf(shell);
  const { lastError, lastFailure, match, returned } = ysh;
  const { conditionDepth } = shell.nesting;
  shell.nesting.conditionDepth = 0;
  try {
    return onStack(shell, 'trap', null, () => block.run());
  } finally {
    shell.nesting.conditionDepth = conditionDepth;
    Object.assign(ysh, { lastError, lastFailure, match, returned });
  }
}

const yshTrap = builtin({
  flags: {
    add: flag('--add', 'run the block on these events'),
    remove: flag('--remove', 'go back to the default'),
    ignore: flag('--ignore', 'ignore these signals'),
  },
  typed: true,
  operands: 'EVENT... [{ BLOCK }]',
  run(call) {
    const { shell, flags, operands } = call;
    if ([flags.add, flags.remove, flags.ignore].filter(Boolean).length !== 1) {
      usage('expected one of --add, --remove and --ignore');
    }
    if (operands.length === 0) usage('expected a signal or an event');
    const ysh = yshOf(shell);
    // A handler outlives the proc that adds it, so it sees only the globals.
    const globals = new FrameValue(null, shell.vars.module, () => undefined);
    const block = flags.add ? rebind(onlyBlock(call), globals, ysh) : null;
    const text =
      block?.code.site.source.slice(block.code.site.span).replace(/\s*\n\s*/g, ' ') ?? '';
    const run = block === null ? undefined : (): number => runHandler(shell, block);
    const action = flags.remove ? null : { text, run };
    shell.traps.inherited = null;
    return eachOperand(shell, operands, (event) => {
      const condition = trap.findCondition(event) ?? usage(`${event}: no such signal or event`);
      if (condition === Signal.KILL || condition === Signal.STOP)
        fail(`${event} cannot be trapped`, 2);
      shell.traps.set(condition, action);
    });
  },
});

function announceEnd(shell: Shell, job: Job): void {
  const status = pipelineStatus(shell, job.statuses());
  shell.printError(`[${job.id}] PID ${job.last.pid} ended with status ${status}\n`);
}

const yshWait = builtin({
  flags: {
    all: flag('--all', 'wait for every job, and fail if any of them does'),
    verbose: flag('--verbose', 'say when each one ends'),
    next: flag('-n', 'wait for whichever job ends next'),
  },
  operands: '[PID|JOB...]',
  run({ shell, flags, operands }) {
    const jobs = shell.jobs.inherited ? [] : [...shell.jobs.table];
    if (flags.next || operands.length > 0) {
      if (flags.all) usage('--all takes neither jobs nor -n');
      const status = runCore(shell, 'wait', [...(flags.next ? ['-n'] : []), '--', ...operands]);
      const collected = jobs.filter((job) => job.done && !shell.jobs.table.includes(job));
      if (flags.verbose) for (const job of collected) announceEnd(shell, job);
      return status;
    }
    let failed = false;
    for (const job of jobs) {
      const status = runCore(shell, 'wait', [`${job.last.pid}`]);
      if (!job.done) return status;
      if (flags.verbose) announceEnd(shell, job);
      failed ||= pipelineStatus(shell, job.statuses()) !== 0;
    }
    return failed && flags.all ? 1 : 0;
  },
});

function refusing(message: string, status: number = 2): Builtin {
  return builtin({ raw: true, typed: true, run: () => fail(message, status) });
}

function declaresVariables(name: string, core: Builtin): boolean {
  return core.declaresArray !== null && name !== 'alias';
}

function trapVariant(
  { options, commands }: Shell,
  args: string[],
  hasBlock: boolean,
): Builtin | null {
  if (isLong(args[0]) || hasBlock) return yshTrap;
  if (args.length === 0 || /^-[lp]/.test(args[0])) return null;
  if (options.simple_trap_builtin)
    return refusing('YSH spells this trap --add, --remove or --ignore');
  const isName =
    args.length === 1 ||
    /^-?$/.test(args[0]) ||
    commands.func(args[0]) !== null ||
    commands.findProc?.(args[0]);
  return options.simple_trap && !isName
    ? refusing('simple_trap asks for the name of a function')
    : null;
}

function restriction(
  { options, current: { site } }: Shell,
  name: string,
  core: Builtin,
): Builtin | null {
  if (!core.old || site?.source.name.startsWith('///') === true) return null;
  if (!options.old_builtins) return refusing('this builtin is off, as old_builtins is unset');
  if (name === 'export' && options.no_exported)
    return refusing('write setglobal ENV.NAME = value', 1);
  return options.no_osh_builtins && declaresVariables(name, core) && name !== 'export'
    ? refusing('YSH has var and const instead')
    : null;
}

const typedVariants = new Map([
  ['cd', cdWithBlock],
  ['chdir', cdWithBlock],
  ['shopt', shoptWithBlock],
]);

/** The builtin to run in place of the core's. */
export function variantOf(
  shell: Shell,
  name: string,
  core: Builtin,
  args: string[],
  { typed }: Extras,
): Builtin {
  if (name === 'read') return readVariant(shell, core, args, typed !== null);
  const variant =
    name === 'trap'
      ? trapVariant(shell, args, typed !== null)
      : name === 'wait' && args.some(isLong)
        ? yshWait
        : null;
  if (variant !== null) return variant;
  if (name === 'eval' && typed === null && args.length === 1 && shell.dialect === 'ysh')
    return evalString;
  if (typed === null || core.typed) return restriction(shell, name, core) ?? core;
  if (declaresVariables(name, core)) throw fatal(`${name} takes no block or typed arguments`);
  return typedVariants.get(name) ?? refusing('takes no block or typed arguments');
}
