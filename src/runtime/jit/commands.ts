/** Lists, conditions and `case`. Each command's code leaves its status in `r`, or returns a Flow. */

import type { AndOr, Case, Command, If, Pipeline } from '../../lang/syntax/commands.ts';
import { caseSite } from '../interpreter/commands/control.ts';
import type { Compiler } from '../interpreter/compiler.ts';
import { hasOneStatus } from '../interpreter/strict-errexit.ts';
import { Assumption } from '../state/assumptions.ts';
import { Flow } from '../state/flow.ts';
import { arithTruth } from './arith.ts';
import { Attempt, unsupported, Unsupported } from './attempt.ts';
import type { Emitter } from './emitter.ts';
import type { Ending } from './inliner.ts';
import { live } from './members.ts';
import { firstMatch } from './patterns.ts';
import { simpleCommand } from './simple.ts';
import { condTruth } from './tests.ts';
import { asString } from './variables.ts';
import { wordValue } from './words.ts';

/** Where a command stands in the generated function. */
export interface Position {
  /** Whether the failure is being tested. Generated code counts that only around what it calls. */
  readonly tested: boolean;
  readonly last: boolean;
  /** How many `!` apply to the command. Each inverts the status of a `break` that passes it. */
  readonly negations: number;
}

function asTested(at: Position): Position {
  return { ...at, tested: true, last: false };
}

/** Gives the JavaScript that returns the Flow in `r`. */
function leaving({ negations }: Position): string {
  if (negations === 0) return 'return r;';
  const invert = `${live.status.last} = ${live.status.last} === 0 ? 1 : 0;`.repeat(negations);
  return `{ if (r > ${Flow.Return}) { ${invert} } return r; }`;
}

export class Generator {
  private readonly nameRefs = new Set<string>();

  constructor(
    private readonly c: Compiler,
    private readonly emit: Emitter,
  ) {}

  command(node: Command, at: Position): string {
    switch (node.kind) {
      case 'list': {
        const final = node.commands.length - 1;
        if (final < 0) return `r = ${live.status.last} = 0;`;
        return node.commands
          .map((item, i) => this.command(item, i === final ? at : { ...at, last: false }))
          .join('\n');
      }
      case 'group':
        return this.command(node.body, at);
      case 'and-or':
        return this.andOr(node, at);
      case 'if':
        return this.ifChain(node, 0, at);
      case 'case':
        return this.caseArms(node, at);
      case 'pipeline':
        if (node.stages.length !== 1 || !node.negated || node.time !== null) break;

        return this.negated(node, at);
      case 'simple':
        return (
          this.leaf(node, at, (a) => simpleCommand(a, node, at.last, true)) ??
          this.leaf(node, at, (a) => simpleCommand(a, node, at.last, false)) ??
          this.closure(node, at)
        );
      case 'arith-command':
      case 'cond-command': {
        const truth = (a: Attempt): string =>
          node.kind === 'cond-command' ? condTruth(a, node.expr) : arithTruth(a, node.expr.parts);
        return (
          this.leaf(node, at, (a) => ({ kind: 'test', condition: truth(a), lastArg: null })) ??
          this.closure(node, at)
        );
      }
    }
    return this.closure(node, at);
  }

  /** Generates a command whose failure is tested, and which `strict_errexit` may refuse. */
  checked(node: Command, at: Position): string {
    const isStrict = (this.c.shell.modes.codeKey & Assumption.StrictErrexit) !== 0;
    if (!isStrict || hasOneStatus(node)) return this.command(node, at);
    return this.calling(`${this.emit.constant(this.c.tested(node))}()`, at);
  }

  /** `generate` gives what follows the commits, and `otherwise` runs if the attempt gives up. */
  attempt(generate: (a: Attempt) => string, otherwise: () => string): string | null {
    const a = new Attempt(this.c, this.emit, this.nameRefs);
    try {
      // An earlier command of this very code may have changed an option.
      a.require(`${live.modes.codeKey} === ${this.c.shell.modes.codeKey}`);
      const rest = generate(a);
      const done = this.emit.fresh('done');
      return `${done}: { ${a.label}: {\n${a.code}\n${rest}\nbreak ${done}; }\n${otherwise()} }`;
    } catch (error) {
      if (error instanceof Unsupported) return null;
      throw error;
    }
  }

  private leaf(node: Command, at: Position, generate: (a: Attempt) => Ending): string | null {
    return this.attempt(
      (a) => this.ending(node, generate(a), at),
      () => this.closure(node, at),
    );
  }

  private closure(node: Command, at: Position): string {
    return this.calling(`${this.emit.constant(this.c.later(node, at.last))}()`, at);
  }

  private calling(js: string, at: Position): string {
    const call = at.tested
      ? `${live.nesting.conditionDepth}++; r = ${js}; ${live.nesting.conditionDepth}--;`
      : `r = ${js};`;
    return `${call} if (r < 0) ${leaving(at)}`;
  }

  private ending(node: Command, ending: Ending, at: Position): string {
    const locate = `${live.current.site} = ${this.emit.constant(this.c.commandSite(node))};`;
    if (ending.kind === 'call')
      return `${locate} ${live.status.substitution} = 0; ${this.calling(ending.js, at)}`;
    const begin =
      ending.lastArg === null ? locate : `${locate} ${live.params.lastArg} = ${ending.lastArg};`;
    if (ending.kind === 'flow') {
      const note =
        ending.flow === Flow.Return
          ? `${live.trapRunner.statusBeforeReturn} = ${live.status.last};`
          : `${live.nesting.loopsLeft} = 1;`;
      return `${begin} ${note} ${live.status.last} = ${live.status.stages} = ${ending.status}; r = ${ending.flow}; ${leaving(at)}`;
    }
    if (ending.condition === 'true')
      return `${begin} r = ${live.status.last} = ${live.status.stages} = 0;`;
    const finish = `${begin} r = ${live.status.last} = ${live.status.stages} = ${ending.condition} ? 0 : 1;`;
    if (at.tested) return finish;
    const conclude = `if ((r = ${live.shell.conclude}(r)) < 0) return r;`;
    return `${finish} if (r !== 0 && ${live.nesting.conditionDepth} === 0) { ${conclude} }`;
  }

  /** Only the closure lets the ERR trap see into a negated command. */
  private negated(node: Pipeline, at: Position): string {
    const inline = `${this.checked(node.stages[0], { ...asTested(at), negations: at.negations + 1 })}\nr = ${live.status.last} = r === 0 ? 1 : 0;`;
    return `if (${live.traps.hooked} && !${live.options.errexit}) {\n${this.closure(node, at)}\n} else {\n${inline}\n}`;
  }

  private andOr({ commands, operators }: AndOr, at: Position): string {
    const codes = commands.map((node, i) =>
      i === operators.length ? this.command(node, at) : this.checked(node, asTested(at)),
    );
    return codes
      .map((code, i) =>
        i === 0 ? code : `if (r ${operators[i - 1] === '&&' ? '===' : '!=='} 0) {\n${code}\n}`,
      )
      .join('\n');
  }

  private ifChain(node: If, index: number, at: Position): string {
    const arm = node.arms.at(index);
    if (arm === undefined)
      return node.otherwise === null
        ? `r = ${live.status.last} = 0;`
        : this.command(node.otherwise, at);
    const [condition, body] = [
      this.checked(arm.condition, asTested(at)),
      this.command(arm.body, at),
    ];
    return `${condition}\nif (r === 0) {\n${body}\n} else {\n${this.ifChain(node, index + 1, at)}\n}`;
  }

  /** The attempt picks an arm; patterns have no effects, so it can give up at any of them. */
  private caseArms(node: Case, at: Position): string {
    const choose = (a: Attempt): string => {
      if (node.arms.some(({ terminator }) => (terminator ?? ';;') !== ';;')) unsupported();
      const subject = asString(a, wordValue(a, node.subject));
      const chosen = firstMatch(
        a,
        subject,
        node.arms.map((arm) => arm.patterns),
      );
      const arms = node.arms.map(
        (arm, i) => `case ${i}: {\n${this.command(arm.body, at)}\nbreak; }`,
      );
      const locate = `${live.current.site} = ${this.emit.constant(caseSite(this.c, node))};`;
      return `${locate} switch (${chosen}) {\n${arms.join('\n')}\ndefault: r = ${live.status.last} = 0; }`;
    };
    return this.attempt(choose, () => this.closure(node, at)) ?? this.closure(node, at);
  }
}
