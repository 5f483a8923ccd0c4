import type { Redirect, Redirected } from '../../lang/syntax/commands.ts';
import { fail, locate, Reach, ShellError } from '../errors.ts';
import { applyRedirection, needsOwnProcess } from '../process/redirect.ts';
import type { Compiler } from './compiler.ts';
import type { Run } from './flow.ts';
import { compileParts, Mode, type Text } from './pieces.ts';
import { compileFields, compileWord } from './words.ts';

/**
 * Applies a command's redirects, or reports the one that fails and gives false. `spawning` says
 * that the command is the program with which a subshell ends.
 */
export type Redirects = (spawning: boolean) => boolean;

export function compileTarget(c: Compiler, { op, target, hereDoc }: Redirect): Text {
  if (hereDoc !== null) return compileParts(c, hereDoc.body.parts, Mode.Quoted).text;
  if (op === '<<<') {
    const { text } = compileWord(c, target);
    return () => `${text()}\n`;
  }
  const fields = compileFields(c, [target]);
  return () => {
    if (c.shell.options.posix && !c.shell.interactive) return compileWord(c, target).text();
    const found = fields();
    return found.length === 1 ? found[0] : fail(`${c.source.slice(target)}: ambiguous redirect`);
  };
}

function compileRedirect(c: Compiler, node: Redirect): (spawning: boolean) => void {
  const { shell } = c;
  const { op } = node;
  const fd = node.fd ?? (op.startsWith('<') ? 0 : 1);
  const target = compileTarget(c, node);
  return (spawning) => {
    try {
      const redirection = { op, fd, target: target() };
      if (spawning) shell.inPlace?.connectOutput();
      if (needsOwnProcess(shell, redirection)) shell.separate();
      applyRedirection(shell, redirection);
    } catch (error) {
      throw locate(error, c.siteOf(node));
    }
  };
}

export function compileRedirects(c: Compiler, nodes: readonly Redirect[]): Redirects {
  const steps = nodes.map((node) => compileRedirect(c, node));
  return (spawning) => {
    try {
      for (const step of steps) step(spawning);
      return true;
    } catch (error) {
      if (!(error instanceof ShellError) || error.reach === Reach.Shell) throw error;
      c.shell.report(error);
      return false;
    }
  };
}

export function compileRedirected(c: Compiler, node: Redirected, last: boolean): Run {
  const { shell } = c;
  const { fds } = shell;
  const site = c.commandSite(node, node.redirects[0]);
  const redirect = compileRedirects(c, node.redirects);
  const body = c.command(node.command, last);
  return () => {
    shell.site = site;
    const { mark } = fds;
    try {
      if (redirect(false)) return body();
    } finally {
      fds.restore(mark);
    }
    return shell.finish(1);
  };
}
