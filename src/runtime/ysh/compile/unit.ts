/** Joins YSH's compiler to the core's. */

import type { Command } from '../../../lang/syntax/commands.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import type { Site, Source, Span } from '../../../lang/text/source.ts';
import type { Compiler } from '../../interpreter/compiler.ts';
import { Pattern, PatternUse } from '../../interpreter/words/patterns.ts';
import { compileFields } from '../../interpreter/words/words.ts';
import type { Run } from '../../state/flow.ts';
import { Module, type Scope } from '../../state/scope.ts';
import {
  type Frame,
  LocalScope,
  type ScopeKind,
  type Variable,
  variableIn,
} from '../core/frame.ts';
import { type Ysh, yshOf } from '../core/interpreter.ts';

/** Code of one source, in one scope. It must run while a frame of that scope is the current one. */
export class Unit {
  readonly source: Source;
  readonly scope: LocalScope | Module;
  readonly module: Module;

  private constructor(
    readonly ysh: Ysh,
    readonly compiler: Compiler,
  ) {
    const { scope } = compiler;
    this.source = compiler.source;
    this.scope = scope instanceof LocalScope || scope instanceof Module ? scope : ysh.vars.module;
    this.module = this.scope instanceof Module ? this.scope : this.scope.module;
  }

  static of(compiler: Compiler): Unit {
    return new Unit(yshOf(compiler.shell), compiler);
  }

  static at(ysh: Ysh, source: Source, scope: Scope): Unit {
    return new Unit(ysh, ysh.shell.compilerFor(source, scope));
  }

  /** For code that is compiled in order to run in the current frame. */
  static running(ysh: Ysh, source: Source): Unit {
    return Unit.at(ysh, source, ysh.vars.scope);
  }

  /** The scope of a unit that `nested` made. */
  get localScope(): LocalScope {
    return this.scope as LocalScope;
  }

  get isInLibrary(): boolean {
    return /^\/\/\/[oy]sh\//.test(this.source.name);
  }

  nested(kind: ScopeKind): Unit {
    const parent = this.scope instanceof LocalScope ? this.scope : null;
    return Unit.at(this.ysh, this.source, new LocalScope(kind, parent, this.module, this.ysh.vars));
  }

  site(span: Span): Site {
    return { source: this.source, span };
  }

  variable(name: string): Variable {
    return variableIn(this.scope, name);
  }

  /** Compiles on first use. */
  body(node: Command): Run {
    return this.compiler.later(node);
  }

  words(words: Word[]): () => string[] {
    return compileFields(this.compiler, words);
  }

  glob(word: Word): (text: string) => boolean {
    const pattern = new Pattern(this.compiler, word, PatternUse.match);
    return (text) => pattern.get().matches(text);
  }

  /** Runs code of this unit's module with `frame` as the current frame. */
  enter<T>(frame: Frame | null, run: () => T): T {
    const { vars } = this.ysh;
    const { frame: outerFrame, module } = vars;
    if (frame === outerFrame && module === this.module) return run();
    vars.frame = frame;
    vars.module = this.module;
    try {
      return run();
    } finally {
      vars.frame = outerFrame;
      vars.module = module;
    }
  }
}
