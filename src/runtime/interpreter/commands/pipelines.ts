/** Commands that run in subshells: pipelines, `( … )` and `… &`. */

import type {
  Background,
  Command,
  Pipeline,
  Redirect,
  Subshell as SubshellNode,
} from '../../../lang/syntax/commands.ts';
import defer * as printer from '../../../lang/syntax/print-bash.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import { Open } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { inChild } from '../../process/external.ts';
import { Job, Process } from '../../process/jobs.ts';
import { Purpose } from '../../process/redirect.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import { Hook } from '../../process/traps.ts';
import { isReturn, lazily, type Run } from '../../state/flow.ts';
import { ErrExit } from '../../value/errors.ts';
import { noExtras } from '../callees.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { plainText } from '../words/words.ts';
import { invoke } from './invoke.ts';
import { compileRedirected, redirectsInput } from './redirects.ts';
import defer * as timing from './timing.ts';

/** Gives what runs inside `( … )`, along with its redirects, which belong to the subshell too. */
function insideParentheses(node: Command): Command {
  if (node.kind === 'subshell') return node.body;
  if (node.kind !== 'redirected' || node.command.kind !== 'subshell') return node;
  return { ...node, command: node.command.body };
}

/** Compiles all that a subshell runs. Its redirects last through its EXIT trap. */
export function compileWhole(c: Compiler, written: Command): Run {
  const node = insideParentheses(written);
  const body = node.kind === 'redirected' ? node.command : node;
  if (node !== written && body.kind === 'list' && body.commands.length === 1)
    c.shell.current.loneCommands.add(body.commands[0]);
  if (node.kind !== 'redirected') return c.later(node, true);
  return lazily(() =>
    c.closingProcessSubs(node, () => compileRedirected(c, node, true, Purpose.Subshell)),
  );
}

export function compileSubshell(c: Compiler, node: SubshellNode, whole: Command = node): Run {
  const { shell } = c;
  const site = c.commandSite(node, { start: node.start, end: node.start + 1 });
  const run = compileWhole(c, whole);
  const body = (): number => {
    shell.nesting.loopDepth = 0;
    return run();
  };
  return () => {
    shell.current.site = site;
    return shell.finish(inChild(shell, body));
  };
}

interface Stage {
  readonly node: Command;
  readonly run: Run;
}

/** `|&` is a `2>&1` after the stage's own redirects. */
function joiningStderr(node: Command): Command {
  const { start, end } = node;
  const target: Word = {
    kind: 'word',
    start: end,
    end,
    parts: [{ kind: 'literal', start: end, end, text: '1' }],
  };
  const redirect: Redirect = {
    kind: 'redirect',
    start: end,
    end,
    op: '>&',
    fd: 2,
    target,
    hereDoc: null,
  };
  if (node.kind === 'simple' || node.kind === 'redirected')
    return { ...node, redirects: [...node.redirects, redirect] };
  return { kind: 'redirected', start, end, command: node, redirects: [redirect] };
}

function compileStages(
  c: Compiler,
  { stages, withStderr }: Pick<Pipeline, 'stages' | 'withStderr'>,
): Stage[] {
  return stages.map((written, i) => {
    const node = withStderr.at(i) === true ? joiningStderr(written) : written;
    // The stage is a subshell already.
    const run = compileWhole(c, node);
    const stage = (): number => {
      c.shell.current.stage = node;
      c.shell.current.isPiped = stages.length > 1;
      // The ERR trap runs for the pipeline, and not again for a stage that is a simple command.
      if (c.shell.traps.hooked) c.shell.trapRunner.exempt.add(node);
      return run();
    };
    return {
      node,
      run: node.kind === 'simple' ? stage : run,
    };
  });
}

function subshellFor(shell: Shell, { node }: Stage, role: Role, job: Job): Subshell {
  // Without job control every stage starts unforked, so the name need not be looked up.
  const namesProgram =
    shell.jobs.control !== null && node.kind === 'simple' && isProgram(shell, node);
  return new Subshell(shell, role, job, namesProgram);
}

/** Starts every stage but the last, which `runLast` is given along with its input. */
function startStages(
  shell: Shell,
  job: Job,
  stages: Stage[],
  firstInput: PrivateFd | null,
  runLast: (stage: Stage, input: PrivateFd | null) => void,
): void {
  const { fds } = shell;
  let input = firstInput;
  let pipe: PrivateFd[] = [];
  try {
    for (const [i, stage] of stages.entries()) {
      if (i === stages.length - 1) return runLast(stage, input);
      pipe = fds.pipe();
      subshellFor(shell, stage, Role.Stage, job).start(stage.run, input, pipe[1]);
      input = pipe[0];
    }
  } finally {
    for (const end of [input, ...pipe]) if (end !== null) fds.discard(end);
  }
}

/** Runs the last stage in the shell itself. */
function runInShell({ fds }: Shell, run: Run, input: PrivateFd | null): number {
  const { mark } = fds;
  try {
    if (input !== null) {
      fds.connect(input, 0);
      fds.discard(input);
    }
    return run();
  } catch (error) {
    // Within `try`, this failure must not keep the other stages' statuses from being known.
    if (error instanceof ErrExit) return error.status;
    throw error;
  } finally {
    fds.restore(mark);
  }
}

/**
 * Without job control, a background command must not take the shell's own input. It may have that
 * of a pipe or a compound command around it, but in bash not that of a call such as `f <file`.
 */
export function detachedInput(shell: Shell): PrivateFd | null {
  const { inputsOfCalls, hasFedCompound } = shell.nesting;
  const withheld = shell.dialect === 'ysh' || hasFedCompound ? 0 : inputsOfCalls;
  if (shell.jobs.control !== null || shell.fds.countRedirects(0) > withheld) return null;
  const nothing = shell.fds.hide(sys.open('/dev/null', Open.Read | Open.CloseOnExec, 0));
  if (nothing !== null) nothing.neverBlocks = true;
  return nothing;
}

export function pipelineStatus({ options }: Shell, statuses: readonly number[]): number {
  const isFailure = (status: number): boolean =>
    status !== 0 && !(status === 141 && options.sigpipe_status_ok);
  return options.pipefail ? (statuses.findLast(isFailure) ?? 0) : statuses[statuses.length - 1];
}

function readsJson(node: Command): boolean {
  const [name, first] = node.kind === 'simple' ? node.words.slice(0, 2).map(plainText) : [];
  return (name === 'json' || name === 'json8') && first === 'read';
}

/** Such a last stage would be useless in a subshell, so it never gets one. */
function isYshConstruct(node: Command): boolean {
  if (node.kind !== 'simple') return node.kind === 'for-each';
  if (node.typedArgs !== null || node.block !== null || readsJson(node)) return true;
  const [name, first] = node.words.slice(0, 2).map(plainText);
  return name === 'read' && /^(--[a-z]|-0$)/.test(first ?? '');
}

function isProgram({ commands }: Shell, node: Command): boolean {
  const name = node.kind === 'simple' && node.words.length > 0 ? plainText(node.words[0]) : null;
  if (name === null) return node.kind === 'subshell';
  return !(commands.func(name) ?? commands.builtin(name) ?? commands.findProc?.(name));
}

/**
 * The DEBUG trap runs in the shell itself for each stage that is a simple command. Under extdebug
 * it may veto some, which then do nothing.
 */
function announceStages(c: Compiler, stages: Stage[], count: number = stages.length): Stage[] {
  const { shell } = c;
  return stages.map((stage, i) => {
    if (i >= count || stage.node.kind !== 'simple') return stage;
    shell.current.site = c.commandSite(stage.node);
    const isVetoed = shell.trapRunner.run(Hook.Debug) > 0 && shell.options.extdebug;
    return isVetoed ? { ...stage, run: () => 0 } : stage;
  });
}

function compilePipe(c: Compiler, node: Pipeline): Run {
  const { shell } = c;
  const stages = compileStages(c, node);
  const final = node.stages[stages.length - 1];
  const site = c.commandSite(node, node, () => printer.printCommand(final, c.source));
  const alone = c.later(final);
  // `json read` usually fails because the stage before it did, so errexit waits for all the statuses.
  const inShell = readsJson(final) ? (): number => shell.test(alone) : alone;
  const staysInShell = (): boolean =>
    (shell.options.lastpipe && shell.jobs.control === null) ||
    (shell.options.parse_proc && (shell.jobs.control === null || !isProgram(shell, final))) ||
    (shell.dialect !== 'bash' && isYshConstruct(final));

  const runPipe = (): number => {
    const stays = staysInShell();
    // The shell cannot be stopped along with the other stages, so such a pipeline is not a job.
    if (stays && shell.jobs.control !== null) return shell.jobs.control.without(runPipe);
    if (stays) shell.separate();
    shell.current.site = site;
    const allowed = shell.traps.debugging
      ? announceStages(c, stages, stages.length - (stays ? 1 : 0))
      : stages;
    const job = new Job(site);
    let flow = 0;
    try {
      startStages(shell, job, allowed, null, (stage, input) => {
        if (!stays) return subshellFor(shell, stage, Role.Foreground, job).start(stage.run, input);
        flow = runInShell(shell, inShell, input);
        job.processes.push(Process.finished(flow < 0 ? shell.status.last : flow));
      });
    } finally {
      if (job.processes.length > 0) shell.jobs.waitFor(job);
    }
    // Leaving early closes the pipe, so the stages before may fail through no fault of theirs.
    if (flow < 0) return flow;
    shell.current.site = site;
    const isHarmless = (status: number, i: number): boolean =>
      status === 141 && shell.options.sigpipe_status_ok && i < stages.length - 1;
    const statuses = job.statuses().map((status, i) => (isHarmless(status, i) ? 0 : status));
    shell.status.lastPipeline = statuses;
    shell.status.stages = statuses;
    shell.status.last = pipelineStatus(shell, statuses);
    return shell.conclude(shell.status.last);
  };
  return runPipe;
}

function traced(shell: Shell, run: Run): Run {
  return () =>
    shell.observers.tracer === null ? run() : shell.observers.tracer.nested('pipeline', [], run);
}

/** In `time ( … ) 2>file` bash's subshell times itself, so the report goes to the file. */
function timedWithin(node: Pipeline): Command | null {
  const [only] = node.stages;
  if (node.time === null || node.negated || node.stages.length !== 1) return null;
  if (only.kind !== 'redirected' || only.command.kind !== 'subshell') return null;
  return { ...only, command: { ...node, stages: [only.command] } };
}

export function compilePipeline(c: Compiler, node: Pipeline, last: boolean): Run {
  const { shell } = c;
  const within = timedWithin(node);
  if (within !== null) return c.command(within, last);
  const isLast = last && !node.negated && node.time === null;
  const { stages } = node;
  const empty = (): number => shell.finish(0);
  const plain =
    stages.length > 1
      ? traced(shell, compilePipe(c, node))
      : stages.length === 1
        ? c.command(stages[0], isLast)
        : empty;
  const tested =
    stages.length === 0 ? plain : c.tested(stages.length > 1 ? node : stages[0], plain);
  const negated = (): number => {
    // Without errexit, what fails inside a negated command still sets off the ERR trap.
    const seesFailures = shell.traps.hooked && !shell.options.errexit;
    if (seesFailures) for (const exempt of [node, ...stages]) shell.trapRunner.exempt.add(exempt);
    const status = seesFailures ? tested() : shell.test(tested);
    if (!isReturn(status))
      shell.status.last = (status < 0 ? shell.status.last : status) === 0 ? 1 : 0;
    return status < 0 ? status : shell.status.last;
  };
  const run = node.negated ? negated : plain;
  const format = node.time;
  return format === null ? run : () => timing.timed(shell, run, format);
}

/** bash negates only a status that it waits for, so `wait` gives that of `! cmd &` as it was. */
function withoutNegation(node: Command): Command {
  return node.kind === 'pipeline' && node.stages.length > 0 ? { ...node, negated: false } : node;
}

export function compileBackground(c: Compiler, node: Background): Run {
  const { shell } = c;
  const command = withoutNegation(node.command);
  const site = c.commandSite(command);
  const isPipe = command.kind === 'pipeline' && !command.negated && command.time === null;
  const jobSpec =
    command.kind === 'simple' && command.words.length === 1 ? plainText(command.words[0]) : null;
  const stages = compileStages(c, isPipe ? command : { stages: [command], withStderr: [] });
  const redirects = stages.length === 1 && redirectsInput(stages[0].node);
  // bash leaves the input alone for a pipeline, and for `cmd <&0 &`.
  const keepsInput = (): boolean => redirects || (stages.length > 1 && shell.dialect !== 'ysh');
  return () => {
    shell.separate();
    shell.current.site = site;
    if (jobSpec?.startsWith('%') === true && shell.jobs.control !== null)
      return shell.finish(invoke(shell, shell.commands.slot('bg'), [jobSpec], noExtras));
    const allowed = shell.traps.debugging ? announceStages(c, stages) : stages;
    const job = new Job(site, true);
    startStages(shell, job, allowed, keepsInput() ? null : detachedInput(shell), (stage, input) =>
      subshellFor(shell, stage, Role.Background, job).start(stage.run, input),
    );
    shell.jobs.leaveRunning(job, true);
    shell.status.last = 0;
    return 0;
  };
}
