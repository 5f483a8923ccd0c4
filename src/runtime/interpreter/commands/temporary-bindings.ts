import type { ArrayLiteral, Assignment } from '../../../lang/syntax/words.ts';
import type { Text } from '../../expand/piece.ts';
import { Attr } from '../../state/cell.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import defer * as trace from '../trace.ts';
import { compileValue, compileWord } from '../words/words.ts';

/** An array cannot be in the environment, so it goes there as text. */
function spellArray(c: Compiler, { items }: ArrayLiteral): Text {
  const texts = items.map((item) =>
    item.key === null ? compileWord(c, item.value).text : () => c.source.slice(item),
  );
  return () => `(${texts.map((text) => text()).join(' ')})`;
}

/** The `NAME=value` words before a command. */
export class TemporaryBindings {
  private readonly shell: Shell;
  private readonly texts: Text[];
  private readonly bindsPosix: boolean;

  constructor(
    c: Compiler,
    private readonly nodes: readonly Assignment[],
  ) {
    this.shell = c.shell;
    this.bindsPosix = this.binds('POSIXLY_CORRECT');
    this.texts = nodes.map(({ value }) =>
      value.kind === 'array' ? spellArray(c, value) : compileValue(c, value).text,
    );
  }

  binds(name: string): boolean {
    return this.nodes.some((node) => node.name === name);
  }

  /** Each value sees the bindings before it. Null stands for one that cannot be made. */
  expand(isSpecial: boolean): (string | null)[] {
    const { vars } = this.shell;
    const final = this.nodes.length - 1;
    if (final === 0) return [this.expandOne(0, isSpecial)];
    vars.openLevel();
    if (this.bindsPosix) this.keepOptions();
    try {
      return this.nodes.map((_, i) => {
        const value = this.expandOne(i, isSpecial);
        if (i < final) this.bindOne(i, value, Attr.None);
        return value;
      });
    } finally {
      vars.closeLevel();
    }
  }

  /** Opens a level, which the caller closes with `release`. */
  bind(values: (string | null)[], keep: boolean): void {
    this.shell.vars.openLevel();
    if (this.bindsPosix && !keep) this.keepOptions();
    for (let i = 0; i < values.length; i++)
      this.bindOne(i, values[i], keep ? Attr.Keep : Attr.None);
  }

  /** With `keepsChanges`, what the command has assigned to a bound name goes to the variable itself. */
  release(values: readonly (string | null)[], keepsChanges: boolean): void {
    const { vars } = this.shell;
    if (!keepsChanges) return vars.closeLevel();
    const now = this.nodes.map(({ name }) => vars.get(name));
    vars.closeLevel();
    for (const [i, { name }] of this.nodes.entries()) {
      const value = now[i];
      const isLast = this.nodes.findLastIndex((node) => node.name === name) === i;
      if (isLast && value !== undefined && values[i] !== null && value !== values[i])
        vars.set(name, value);
    }
  }

  /** POSIX mode changes other options, which return to what they were when the binding ends. */
  private keepOptions(): void {
    const { shell } = this;
    const names = ['posix', 'expand_aliases', 'shift_verbose', 'inherit_errexit'] as const;
    const saved = names.map((name) => shell.options[name]);
    shell.vars.onClosing(shell.vars.depth, () =>
      names.forEach((name, i) => shell.setOption(name, saved[i])),
    );
  }

  private expandOne(index: number, isSpecial: boolean): string | null {
    const { shell } = this;
    const { vars, options } = shell;
    const { name, subscript, append, value } = this.nodes[index];
    if (value.kind === 'array' && options.strict_array) {
      throw new ShellError(`${name}: an array cannot be put in the environment`);
    }
    const cell = vars.resolve(vars.find(name));
    const isReadOnly = (cell.flags & Attr.ReadOnly) !== 0;
    if (isReadOnly || subscript !== null) {
      const problem = isReadOnly
        ? 'readonly variable'
        : 'an element cannot be put in the environment';
      const error = new ShellError(`${name}: ${problem}`, {
        reach: isSpecial ? Reach.LineOrPosixShell : Reach.Line,
      });
      // Under errexit this ends the shell even within a condition.
      if (isReadOnly && options.errexit) error.reach = Reach.Shell;
      if (options.posix || error.reach === Reach.Shell) throw error;
      shell.report(error);
      return null;
    }
    const given = this.texts[index]();
    const text = append ? `${vars.convert(cell, given, vars.scalarOf(cell.value))}` : given;
    if (shell.modes.needsSlowPath) trace.traceAssignment(shell, `${name}=`, text);
    return text;
  }

  private bindOne(index: number, value: string | null, flags: number): void {
    if (value === null) return;
    const { vars } = this.shell;
    const { name } = this.nodes[index];
    // In YSH a binding goes to ENV, and is no variable; but `IFS= read` is too useful to lose.
    if (
      this.shell.options.env_obj &&
      this.shell.services.ysh.bindInEnv(this.shell, name, value) &&
      name !== 'IFS'
    )
      return;
    const cell = vars.bind(vars.resolve(vars.module.fixed(name)), vars.depth);
    cell.value = value;
    cell.flags |= Attr.Export | Attr.Temporary | flags;
    vars.changed(cell);
  }
}
