import type { Command, Redirect, Redirected } from '../../../lang/syntax/commands.ts';
import { Mode, type Text } from '../../expand/piece.ts';
import { applyRedirection, Purpose } from '../../process/redirect.ts';
import { reportBeforeRestoring } from '../../process/reports.ts';
import type { Run } from '../../state/flow.ts';
import { fail, locate, Reach, ShellError } from '../../value/errors.ts';
import type { Compiler } from '../compiler.ts';
import { compileParts } from '../words/pieces.ts';
import { compileFields, compileValue, compileWord } from '../words/words.ts';

/** Applies a command's redirects, or reports the one that fails and gives false. */
export type Redirects = (purpose: Purpose) => boolean;

export function compileTarget(c: Compiler, { op, target, hereDoc, addsNoNewline }: Redirect): Text {
  if (hereDoc !== null) {
    c.inHereDoc = true;
    const { text } = compileParts(c, hereDoc.body.parts, Mode.Quoted);
    c.inHereDoc = false;
    return text;
  }
  if (op === '<<<') {
    const { text } = compileValue(c, target);
    return addsNoNewline === true ? text : () => `${text()}\n`;
  }
  const fields = compileFields(c, [target]);
  return () => {
    if (c.shell.options.posix && !c.shell.setup.interactive) return compileWord(c, target).text();
    const found = fields();
    return found.length === 1 ? found[0] : fail(`${c.source.slice(target)}: ambiguous redirect`);
  };
}

function opensFile({ op, target }: { op: string; target: string }): boolean {
  return !op.startsWith('<<') && !(op.endsWith('&') && /^[12]$/.test(target));
}

export function descriptorOf({ fd, op }: Redirect): number | string {
  return fd ?? (op.startsWith('<') ? 0 : 1);
}

export function redirectsInput(node: Command): boolean {
  const redirects = node.kind === 'simple' || node.kind === 'redirected' ? node.redirects : [];
  return redirects.some((redirect) => descriptorOf(redirect) === 0);
}

function compileRedirect(c: Compiler, node: Redirect): (purpose: Purpose) => void {
  const { shell } = c;
  const { op } = node;
  const fd = descriptorOf(node);
  const target = compileTarget(c, node);
  const written = (): string => c.source.slice(node.target);
  return (purpose) => {
    try {
      const redirection = { op, fd, target: target(), purpose, written };
      if (shell.modes.sandbox !== null && opensFile(redirection))
        shell.modes.sandbox.check('Redirects to files');

      applyRedirection(shell, redirection);
    } catch (error) {
      throw locate(error, c.siteOf(node));
    }
  };
}

export function compileRedirects(c: Compiler, nodes: readonly Redirect[]): Redirects {
  const steps = nodes.map((node) => compileRedirect(c, node));
  return (purpose) => {
    try {
      for (const step of steps) step(purpose);
      return true;
    } catch (error) {
      if (!(error instanceof ShellError)) throw error;
      // bash expands a program's redirects in the child, so no error there ends the shell.
      const isOwn = purpose === Purpose.Shell || c.shell.dialect === 'ysh';
      if (error.reach !== Reach.Command && isOwn) throw error;
      c.shell.report(error);
      return false;
    }
  };
}

export function compileRedirected(
  c: Compiler,
  node: Redirected,
  last: boolean,
  purpose: Purpose = Purpose.Shell,
): Run {
  const { shell } = c;
  const { fds } = shell;
  const site = c.commandSite(node, node.redirects[0]);
  const redirect = compileRedirects(c, node.redirects);
  const body = c.command(node.command, last);
  const feeds = redirectsInput(node);
  return () => {
    shell.current.site = site;
    if (feeds) shell.nesting.hasFedCompound = true;
    const { mark } = fds;
    try {
      if (redirect(purpose)) return body();
    } catch (error) {
      throw reportBeforeRestoring(shell, error, mark);
    } finally {
      fds.restore(mark);
    }
    if (purpose !== Purpose.Shell) return 1;
    // No pipeline has run, so bash leaves PIPESTATUS as it was.
    shell.status.last = 1;
    return shell.conclude(1);
  };
}
