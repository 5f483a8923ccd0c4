import type { Command } from '../../lang/syntax/commands.ts';
import type { Site, Source, Span } from '../../lang/text/source.ts';
import type { Job } from '../process/jobs.ts';
import type { CommandSite, Substitution } from '../state/current-command.ts';
import { lazily, type Run } from '../state/flow.ts';
import type { Scope } from '../state/scope.ts';
import { compileArithCommand, compileCondCommand } from './commands/conditions.ts';
import { compileAndOr, compileCase, compileIf, compileList } from './commands/control.ts';
import defer * as coprocess from './commands/coprocess.ts';
import { compileFunctionDef } from './commands/functions.ts';
import { compileFor, compileForArith, compileWhile } from './commands/loops.ts';
import { compileBackground, compilePipeline, compileSubshell } from './commands/pipelines.ts';
import { compileRedirected } from './commands/redirects.ts';
import defer * as select from './commands/select.ts';
import { compileSimple } from './commands/simple.ts';
import type { Shell } from './shell.ts';
import defer * as strict from './strict-errexit.ts';

/** Turns the trees of one source into closures, whose variables come from one scope. */
export class Compiler {
  /** Counts process substitutions, so that a command can tell whether it has any to close. */
  processSubs = 0;
  /** While the value of an assignment is being compiled. */
  inValue = false;
  /** While an argument of `local` or its like is being compiled. */
  inDeclaration = false;
  inHereDoc = false;
  /** This is set while the word of `${x-word}` or its like is being compiled. */
  inOperand = false;
  substitution: Substitution | null = null;
  private loops: Map<Command, Run> | null = null;

  constructor(
    readonly shell: Shell,
    readonly source: Source,
    readonly scope: Scope,
    /** The text came from a variable's value, and so may not run commands. */
    readonly fromData: boolean = false,
  ) {}

  siteOf(span: Span): Site {
    return { source: this.source, span };
  }

  commandSite(node: Command, span: Span = node, header?: () => string): CommandSite {
    return { source: this.source, span, node, header, substitution: this.substitution };
  }

  /** `last` says that nothing follows the command in its function, subshell or script. */
  command(node: Command, last: boolean = false): Run {
    const before = this.processSubs;
    const run = this.dispatch(node, last);
    return this.processSubs === before ? run : this.withProcessSubs(node, run, before);
  }

  /** This is like `command`, for a node that the caller compiles in its own way. */
  closingProcessSubs(node: Command, compile: () => Run): Run {
    const before = this.processSubs;
    const run = compile();
    return this.processSubs === before ? run : this.withProcessSubs(node, run, before);
  }

  private withProcessSubs(node: Command, run: Run, before: number): Run {
    this.processSubs = before;
    const { shell } = this;
    return () => {
      const { mark } = shell.fds;
      shell.jobs.processSubs = [];
      const started: Job[] = shell.jobs.processSubs;
      let status: number;
      try {
        status = run();
      } finally {
        shell.fds.restore(mark);
      }
      return shell.options.process_sub_fail
        ? strict.awaitProcessSubs(shell, node, started, status)
        : status;
    };
  }

  /** Compiles a command whose failure is tested, and which `strict_errexit` may therefore refuse. */
  tested(node: Command, run: Run = this.later(node)): Run {
    return strict.checkTested(this, node, run);
  }

  /** Compiles the command when it first runs, which may be never. */
  later(node: Command, last: boolean = false): Run {
    return lazily(() => this.command(node, last));
  }

  /** Generated code asks for its loops again, and should find them as warm as they were. */
  private loop(node: Command, compile: () => Run): Run {
    const { processSubs } = this;
    const run = this.loops?.get(node) ?? compile();
    if (this.processSubs === processSubs) (this.loops ??= new Map()).set(node, run);
    return run;
  }

  private dispatch(node: Command, last: boolean): Run {
    switch (node.kind) {
      case 'simple':
        return compileSimple(this, node, last);
      case 'list':
        return compileList(this, node, last);
      case 'group':
        return compileList(this, node.body, last);
      case 'and-or':
        return compileAndOr(this, node, last);
      case 'if':
        return compileIf(this, node, last);
      case 'case':
        return compileCase(this, node, last);
      case 'while':
        return node.condition.kind === 'expr-condition' || this.shell.dialect === 'ysh'
          ? this.shell.services.ysh.compileWhile(this, node)
          : this.loop(node, () => compileWhile(this, node));
      case 'for':
        return this.loop(node, () => compileFor(this, node));
      case 'select':
        return select.compileSelect(this, node);
      case 'for-arith':
        return this.loop(node, () => compileForArith(this, node));
      case 'redirected':
        return node.command.kind === 'subshell'
          ? compileSubshell(this, node.command, node)
          : compileRedirected(this, node, last);
      case 'pipeline':
        return compilePipeline(this, node, last);
      case 'subshell':
        return compileSubshell(this, node);
      case 'background':
        return compileBackground(this, node);
      case 'coproc':
        return coprocess.compileCoproc(this, node);
      case 'function':
        return compileFunctionDef(this, node);
      case 'arith-command':
        return compileArithCommand(this, node);
      case 'cond-command':
        return compileCondCommand(this, node);
      default:
        return this.shell.services.ysh.compileCommand(this, node);
    }
  }
}
