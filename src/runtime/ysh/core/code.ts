/** Unevaluated code as values: blocks, expressions and places. */

import type { Shape } from '../../../lang/data/dict.ts';
import type { List } from '../../../lang/syntax/commands.ts';
import type { Expr } from '../../../lang/syntax/ysh.ts';
import type { Site, Source } from '../../../lang/text/source.ts';
import type { Cell } from '../../state/cell.ts';
import { type Dict, dictOf, Entity, makeEntity, type Value } from '../../value/value.ts';
import { tieredBlock, tieredDirectBlock, tieredDirectExpr, tieredTurn } from '../compile/tiers.ts';
import type { Unit } from '../compile/unit.ts';
import { Frame, type Variable } from './frame.ts';

const oilsNames = new Map([
  ['(stdin)', '[ stdin ]'],
  ['(command)', '[ -c flag ]'],
]);

/** The name of a source, where a script gets to see it. */
export function locationName({ name }: Source): string {
  return oilsNames.get(name) ?? name;
}

/** A piece of code that is compiled, at most once, for each of the two ways it can run. */
export class Fragment<T> {
  private inPlace: (() => T) | null = null;
  private enclosed: { unit: Unit; run: () => T } | null = null;
  /** The shape of the last `vars`, and the variable for each of its keys. */
  private lastShape: Shape | null = null;
  private lastVariables: Variable[] = [];

  constructor(
    readonly unit: Unit,
    readonly site: Site,
    private readonly compile: (unit: Unit) => () => T,
  ) {}

  /** Runs in the frame where the code was written, so that its variables stay there. */
  runIn(frame: Frame | null): T {
    this.inPlace ??= this.compile(this.unit);
    return this.unit.enter(frame, this.inPlace);
  }

  /** A frame for `runEnclosed`. */
  open(parent: Frame | null, vars: Dict | null): Frame {
    const { unit } = this.prepare();
    const frame = new Frame(unit.localScope, parent, unit.ysh.frame, parent?.base ?? 0);
    if (vars === null) return frame;
    if (vars.shape !== this.lastShape) {
      this.lastVariables = vars.keys().map((name) => unit.variable(name));
      this.lastShape = vars.map === null ? vars.shape : null;
    }
    const values = vars.values();
    for (let i = 0; i < values.length; i++) frame.define(this.lastVariables[i], values[i]);
    return frame;
  }

  runEnclosed(frame: Frame): T {
    return this.unit.enter(frame, this.prepare().run);
  }

  private prepare(): { unit: Unit; run: () => T } {
    if (this.enclosed !== null) return this.enclosed;
    const unit = this.unit.nested('block');
    this.enclosed = { unit, run: this.compile(unit) };
    return this.enclosed;
  }
}

/**
 * `io->eval()` of a block as JavaScript. `given` is its `vars`, if it has any. It gives
 * a status, a Flow or RAISED; or null if it cannot.
 */
export type DirectBlock = (
  captured: Frame | null,
  site: Site | null,
  given: Dict | null,
) => number | null;

/** What all the Blocks made from one piece of text share. */
export class BlockCode extends Fragment<number> {
  direct: DirectBlock | null = null;
  /** The shape of the `vars` that `direct` is for, once there is a `direct`. */
  given: Shape | null = null;
  /** Where the text first defines each name, once `blockDict` has asked. */
  definitions: Map<string, number> | null = null;
  /** Call before each `io->eval()`, so that `direct` is set once there have been enough. */
  readonly countEval = tieredDirectBlock(this);
  /** The same for a turn of a loop such as `each-line`. It gives the code, once there is some. */
  readonly turnFor = tieredTurn(this);

  constructor(
    unit: Unit,
    site: Site,
    readonly body: List,
    /** It was written in braces, so it has source code of its own. */
    readonly isLiteral: boolean,
  ) {
    super(unit, site, (inner) => tieredBlock(inner, body));
  }
}

/** `{ … }` after a command, or `^( … )`. */
export class Block implements Entity {
  static {
    makeEntity(this);
  }

  constructor(
    readonly code: BlockCode,
    readonly captured: Frame | null,
  ) {}

  get typeName(): string {
    return 'Command';
  }

  /** As builtins such as `cd` run a block. Gives a status or a Flow. */
  run(): number {
    return this.code.runIn(this.captured);
  }

  runEnclosed(vars: Dict | null): number {
    return this.code.runEnclosed(this.code.open(this.captured, vars));
  }

  /** The same, for builtins such as `each-line` and `retry`, which come again and again. */
  runTurn(vars: Dict): number {
    const { code, captured } = this;
    const result = code.turnFor(vars)?.(captured, null, vars) ?? null;
    return result === null ? this.runEnclosed(vars) : code.unit.ysh.throwIfRaised(result);
  }

  /** The text between the braces, after spaces that keep its first line in its columns. */
  sourceCode(): Dict | null {
    if (!this.code.isLiteral) return null;
    const { source, span } = this.code.site;
    const indent = ' '.repeat(span.start + 1 - source.lineSpan(span.start).start);
    return dictOf([
      ['location_str', locationName(source)],
      ['location_start_line', source.lineAt(span.start)],
      ['code_str', indent + source.asWritten({ start: span.start + 1, end: span.end - 1 })],
    ]);
  }
}

/** An Expr with `vars` as JavaScript that needs no frame. */
export type DirectExpr = (captured: Frame | null, given: Dict) => Value;

/** What all the Exprs made from one piece of text share. */
export class ExprCode extends Fragment<Value> {
  /** Call before each evaluation with `vars`. It gives generated code for them, once there is some. */
  readonly directFor: (vars: Dict) => DirectExpr | null;

  constructor(unit: Unit, node: Expr, compile: (unit: Unit) => () => Value) {
    super(unit, unit.site(node), compile);
    this.directFor = tieredDirectExpr(unit, node);
  }
}

/** `^[ … ]`, `^"…"`, or an argument in square brackets. */
export class ExprValue extends Entity {
  constructor(
    readonly code: ExprCode,
    readonly captured: Frame | null,
    /** If the expression is `a === b`, its two sides, for `assert` to show. */
    readonly sides: Fragment<Value>[] | null = null,
  ) {
    super();
  }

  get typeName(): string {
    return 'Expr';
  }

  evaluate(vars: Dict | null): Value {
    const { code, captured } = this;
    if (vars === null) return code.runIn(captured);
    const direct = code.directFor(vars);
    return direct === null ? code.runEnclosed(code.open(captured, vars)) : direct(captured, vars);
  }

  /** For evaluating many times: the caller fills the cell of each name, and evaluates. */
  bind(names: string[]): { cells: Cell[]; evaluate: () => Value } {
    const frame = this.code.open(this.captured, null);
    const cells = names.map((name) => frame.define(frame.scope.variable(name), null));
    return { cells, evaluate: () => this.code.runEnclosed(frame) };
  }

  get text(): string {
    const { source, span } = this.code.site;
    return source.slice(span);
  }

  /** Whether the name occurs in its text, other than in a call, so that it may be a variable. */
  mentions(name: string): boolean {
    return this.text.match(/(?<=\$)\w+|\w+\(?/g)?.includes(name) ?? false;
  }
}

/** `&x` */
export class Place implements Entity {
  static {
    makeEntity(this);
  }

  constructor(
    private readonly variable: Variable,
    private readonly frame: Frame | null,
    /** The variable's cell, if the frame is known to have one. */
    readonly known: Cell | null = null,
  ) {}

  get typeName(): string {
    return 'Place';
  }

  get name(): string {
    return this.variable.global.name;
  }

  cell(): Cell {
    return this.known ?? this.variable.target(this.frame);
  }
}
