/** Command and process substitution. */

import type { OptionName } from '../../../lang/options.ts';
import { ParseError } from '../../../lang/parse/error.ts';
import { parseWithAliases } from '../../../lang/parse/fragments.ts';
import { literalWord } from '../../../lang/parse/words.ts';
import type { List, Redirect } from '../../../lang/syntax/commands.ts';
import type { CommandSub, ProcessSub } from '../../../lang/syntax/words.ts';
import { Source } from '../../../lang/text/source.ts';
import type { Text } from '../../expand/piece.ts';
import { Fcntl, Seek } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { captureOutput } from '../../process/capture.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { Job } from '../../process/jobs.ts';
import { Purpose } from '../../process/redirect.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import type { FunctionBody } from '../../state/commands.ts';
import { type Run } from '../../state/flow.ts';
import { fail, Reach, ShellError } from '../../value/errors.ts';
import { callFunction } from '../calls.ts';
import { compileRedirects } from '../commands/redirects.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import defer * as strict from '../strict-errexit.ts';

function asWordText(shell: Shell, output: string): string {
  if (output.includes('\0')) {
    shell.warn('command substitution: ignored null byte in input');
    output = output.replaceAll('\0', '');
  }
  let end = output.length;
  while (end > 0 && output.charCodeAt(end - 1) === 10) end--;
  return output.slice(0, end);
}

/** Data must not become code: a value such as `a[$(rm x)]` runs nothing, unless asked to. */
function checkAllowed({ fromData, shell, source }: Compiler, option: OptionName): void {
  if (!shell.options[option]) {
    throw new ShellError(`this substitution needs the option ${option}`, { reach: Reach.Shell });
  }
  if (!fromData || shell.options.eval_unsafe_arith) return;
  // A subscript that the command spells out, as `unset 'a[$(last)]'` does, is not data.
  if (
    shell.current.site?.source.slice(shell.current.site.span).includes(`[${source.text}]`) === true
  )
    return;
  const hint = 'to allow it, as bash does: shopt -s eval_unsafe_arith';
  throw new ShellError("a variable's value may not run a command without eval_unsafe_arith", {
    hint,
    reach: Reach.Shell,
  });
}

/** The redirect of `$(< file)`. */
function onlyInput({ commands }: List): readonly Redirect[] | null {
  const [node] = commands;
  if (commands.length !== 1 || node.kind !== 'simple') return null;
  const { words, assignments, redirects } = node;
  const isAlone = words.length + assignments.length === 0 && redirects.length === 1;
  return isAlone && redirects[0].op === '<' && (redirects[0].fd ?? 0) === 0 ? redirects : null;
}

function compileBody(outer: Compiler, { body, source }: CommandSub): Run {
  const { shell } = outer;
  const c = shell.compilerFor(source ?? outer.source, outer.scope);
  if (body instanceof Error) {
    const { site = null, bashMessage } = body instanceof ParseError ? body : {};
    return () => {
      shell.report({ site, message: body.message, bashMessage, hint: null });
      return 2;
    };
  }
  c.substitution = { within: shell.current.site, start: body.start };
  const input = onlyInput(body);
  if (input === null) return c.command(body, true);
  const redirect = compileRedirects(c, input);
  return () => {
    if (!redirect(Purpose.Shell)) return 1;
    shell.print(shell.input.rest(0));
    return 0;
  };
}

/** Gives the substitution as it reads with the present aliases, if it mentions any of them. */
function withAliases(c: Compiler, node: CommandSub): CommandSub {
  const { shell } = c;
  const isExpanded = node.open !== '`' && (node.open !== '$(' || shell.options.posix);
  if (isExpanded || shell.aliases.size === 0 || !shell.options.expand_aliases) return node;
  const text = node.source?.text ?? c.source.slice(node).slice(node.open.length, -1);
  if (!text.split(/[\s;&|()<>`]+/).some((word) => shell.aliases.has(word))) return node;
  const source = new Source(c.source.name, text, c.source.lineAt(node.start));
  return { ...node, source, body: parseWithAliases(source, shell) };
}

/** The body is compiled when it first runs, and again when the aliases have changed. */
function compileLater(c: Compiler, node: CommandSub, compile: (node: CommandSub) => Run): Run {
  const { shell } = c;
  let read: CommandSub | null = null;
  let run: Run | null = null;
  let version = -1;
  return () => {
    if (run === null || version !== shell.modes.aliasVersion) {
      const now = withAliases(c, node);
      if (run === null || now !== read) run = compile(now);
      read = now;
      version = shell.modes.aliasVersion;
    }
    return run();
  };
}

/** `${ …; }` and `${| …; }` run in the shell itself, like a function with no name. */
function compileInShell(c: Compiler, node: CommandSub, run: Run): Text {
  const { shell } = c;
  const { fds, vars } = shell;
  const call = (body: Run): void => {
    const site = c.siteOf(node);
    const { start, end } = node;
    const nameless: FunctionBody = {
      definition: {
        kind: 'function',
        start,
        end,
        name: literalWord('', start, start),
        body: { kind: 'list', start, end, commands: [] },
      },
      site,
      file: c.source.name,
      module: vars.module,
      isGuest: false,
      run: body,
    };
    const func = { name: shell.calls.frame?.name ?? 'main', body: nameless, flags: 0 };
    shell.status.substitution = callFunction(shell, func, shell.params.list(), false);
    shell.status.last = shell.status.substitution;
  };
  if (node.open === '${|') {
    return () => {
      let reply = '';
      call(() => {
        vars.bind(vars.find('REPLY'), vars.depth);
        const result = run();
        reply = vars.get('REPLY') ?? '';
        return result;
      });
      return reply;
    };
  }
  return () => {
    shell.separate();
    const file = fds.hide(sys.memfd()) ?? fail('cannot make a file for the output');
    const { mark } = fds;
    try {
      fds.connect(file, 1);
      call(run);
      sys.lseek(file.fd, 0, Seek.Start);
      return asWordText(shell, shell.input.rest(file.fd));
    } finally {
      fds.restore(mark);
      fds.discard(file);
    }
  };
}

export function compileCommandSub(
  c: Compiler,
  node: CommandSub,
  stopsAtFailure: boolean = false,
): Text {
  const { shell } = c;
  const { options } = shell;
  const run = compileLater(c, node, (read) => compileBody(c, read));
  const isDeclared = c.inDeclaration;
  if (node.open === '${' || node.open === '${|') {
    const text = compileInShell(c, node, run);
    return () => {
      checkAllowed(c, '_allow_command_sub');
      return text();
    };
  }
  const body = (): number => {
    if (stopsAtFailure || !options.inherit_errexit) shell.setOption('errexit', stopsAtFailure);
    shell.setOption('verbose', false);
    shell.nesting.traceDepth++;
    return run();
  };
  return () => {
    checkAllowed(c, '_allow_command_sub');
    shell.modes.sandbox?.check('Command subs');
    if (options.strict_errexit) strict.checkSubstitution(c, node, isDeclared);
    const { output, status } = captureOutput(shell, body);
    shell.status.substitution = status;
    shell.status.last = status;
    if (status !== 0 && options.command_sub_errexit) {
      const message = `command substitution failed with status ${status}`;
      throw new ShellError(message, { status, site: c.siteOf(node), reach: Reach.Shell });
    }
    return node.open === '@(' ? output : asWordText(shell, output);
  };
}

/** Hands a descriptor to the script, at a high number that it is unlikely to want, `skip` free ones down. */
export function exposeDescriptor(shell: Shell, hidden: PrivateFd, skip: number = 0): number {
  let wanted = 63;
  while (wanted > 10 && (sys.fcntl(wanted, Fcntl.GetFd, 0) >= 0 || skip-- > 0)) wanted--;
  let fd = sys.fcntl(hidden.fd, Fcntl.Duplicate, wanted);
  if (fd < 0) fd = sys.fcntl(hidden.fd, Fcntl.Duplicate, 3);
  shell.fds.discard(hidden);
  if (fd < 0) throw new ShellError(`cannot make a pipe: ${sys.strerror(-fd)}`);
  return fd;
}

export function compileProcessSub(c: Compiler, node: ProcessSub): Text {
  const { shell } = c;
  const { fds } = shell;
  const asCommandSub = { ...node, kind: 'command-sub', open: '$(', source: null } as const;
  const run = compileLater(c, asCommandSub, (read) =>
    read === asCommandSub ? c.command(node.body, true) : compileBody(c, read),
  );
  const body = (): number => {
    shell.nesting.traceDepth++;
    return run();
  };
  const isDeclared = c.inDeclaration;
  c.processSubs++;
  return () => {
    checkAllowed(c, '_allow_process_sub');
    shell.modes.sandbox?.check('Process subs');
    if (shell.options.strict_errexit) strict.checkSubstitution(c, node, isDeclared);
    shell.separate();
    const [reader, writer] = fds.pipe();
    const [ours, theirs] = node.open === '<(' ? [reader, writer] : [writer, reader];
    const job = new Job(null);
    const subshell = new Subshell(shell, Role.Background, job);
    if (theirs === writer) subshell.start(body, null, writer);
    else subshell.start(body, reader);
    shell.jobs.leaveRunning(job, false);
    shell.jobs.processSubs.push(job);
    const fd = exposeDescriptor(shell, ours);
    fds.closeOnRestore(fd);
    return `/dev/fd/${fd}`;
  };
}
