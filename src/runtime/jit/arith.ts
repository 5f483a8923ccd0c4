import {
  firstHole,
  type ArithNode,
  type ArithVariable,
  type BinaryOp,
} from '../../lang/arith/nodes.ts';
import type { WordPart } from '../../lang/syntax/words.ts';
import { templateOf, tryParse } from '../interpreter/arith/arith.ts';
import { binaryOps } from '../interpreter/arith/operators.ts';
import { unsupported, type Attempt, type Operand } from './attempt.ts';
import { division } from './division.ts';
import { asNumber, Element, elementAsNumber, readNumber, write } from './variables.ts';
import { concatenate, partValue } from './words.ts';

const comparisons = new Map([
  ['<', '<'],
  ['>', '>'],
  ['<=', '<='],
  ['>=', '>='],
  ['==', '==='],
  ['!=', '!=='],
]);
const max = Number.MAX_SAFE_INTEGER;

function isMask(node: ArithNode): boolean {
  return node.kind === 'number' && node.value >= 0 && node.value < 2 ** 32;
}

/** A variable or element, whose subscript has been worked out once. */
interface Target {
  read(): string;
  write(js: string): void;
}

/** Gives JavaScript for safe integers, and gives up beyond them. */
class Arithmetic {
  constructor(
    private readonly a: Attempt,
    private readonly holes: readonly Operand[],
  ) {}

  ofText(text: string): string {
    return this.value(tryParse(text) ?? unsupported());
  }

  truthOfText(text: string): string {
    return this.truth(tryParse(text) ?? unsupported());
  }

  private value(node: ArithNode): string {
    const { a } = this;
    switch (node.kind) {
      case 'number':
        return typeof node.value === 'number' ? `(${node.value})` : unsupported();
      case 'hole':
        return asNumber(a, this.holes[node.index]);
      case 'variable':
        return this.target(node).read();
      case 'unary':
        if (node.op === '!') break;
        return this.binary('-', node.op === '-' ? '0' : '(-1)', this.value(node.operand));
      case 'binary':
        if (comparisons.has(node.op)) break;
        if (node.op === '&' && isMask(node.right)) return a.let(`${this.lowBits(node)} >>> 0`);
        return this.binary(node.op, this.value(node.left), this.value(node.right));
      case 'sequence':
        if (node.op !== ',') break;
        this.value(node.left);
        return this.value(node.right);
      case 'choice': {
        const [test, result] = [this.truth(node.test), a.let()];
        const [ifTrue, ifFalse] = [node.ifTrue, node.ifFalse].map((arm) =>
          a.branch(result, () => this.value(arm)),
        );
        a.line(`if (${test}) ${ifTrue} else ${ifFalse}`);
        return result;
      }
      case 'assign': {
        // With `=`, the subscript is worked out after the value.
        const plain = node.op === null ? this.value(node.value) : '';
        const target = this.target(node.target);
        const result =
          node.op === null ? plain : this.binary(node.op, target.read(), this.value(node.value));
        target.write(result);
        return result;
      }
      case 'step': {
        const target = this.target(node.target);
        const old = target.read();
        const result = this.binary('+', old, `(${node.by})`);
        target.write(result);
        return node.prefix ? result : old;
      }
    }
    return a.let(`${this.truth(node)} ? 1 : 0`);
  }

  /** Gives only the low 32 bits, which come out right even where the whole would overflow. */
  private lowBits(node: ArithNode): string {
    if (node.kind !== 'binary') return this.value(node);
    const { op, left, right } = node;
    const shift = op === '<<' && right.kind === 'number' && right.value >= 0 && right.value < 32;
    if (!shift && !/^[-+*&|^]$/.test(op)) return this.value(node);
    const [x, y] = [this.lowBits(left), this.lowBits(right)];
    return this.a.let(op === '*' ? `Math.imul(${x}, ${y})` : `((${x} | 0) ${op} (${y} | 0)) | 0`);
  }

  private truth(node: ArithNode): string {
    const { a } = this;
    if (node.kind === 'unary' && node.op === '!') return `!(${this.truth(node.operand)})`;
    if (node.kind === 'binary' && comparisons.has(node.op)) {
      return `${this.value(node.left)} ${comparisons.get(node.op)} ${this.value(node.right)}`;
    }
    if (node.kind !== 'sequence' || node.op === ',') return `${this.value(node)} !== 0`;
    const result = a.let(this.truth(node.left));
    a.line(
      `if (${node.op === '&&' ? '' : '!'}${result}) ${a.branch(result, () => this.truth(node.right))}`,
    );
    return result;
  }

  private binary(op: BinaryOp, left: string, right: string): string {
    const { a } = this;
    if (op === '+' || op === '-' || op === '*') {
      // Adding 0 turns -0 into 0.
      const result = a.let(`${left} ${op} ${right}${op === '*' ? ' + 0' : ''}`);
      a.line(`if (${result} > ${max} || ${result} < -${max}) ${a.giveUp}`);
      return result;
    }
    if (op === '/' || op === '%') {
      if (!/^\([1-9]\d*\)$/.test(right)) a.require(`${right} !== 0`);
      return a.let(division(a.emit, op, left, right));
    }
    if (op === '**') a.require(`${right} >= 0`);
    const result = a.let(a.emit.call(binaryOps[op], left, right));
    a.require(`typeof ${result} === 'number'`);
    return result;
  }

  private target({ name, subscript }: ArithVariable): Target {
    const { a } = this;
    const cell = a.variable(name);
    if (subscript === null) {
      return {
        read: () => readNumber(a, cell),
        write: (js) => write(a, cell, { js, type: 'number' }),
      };
    }
    if (/[$`'"\\]/.test(subscript)) unsupported();
    const element = new Element(
      a,
      cell,
      () => this.key(subscript),
      () => this.ofText(subscript),
    );
    return {
      read: () => elementAsNumber(a, element.read()),
      write: (js) => element.write({ js, type: 'number' }),
    };
  }

  private key(text: string): Operand {
    const pieces = text.split(/([^\0-\xff])/).filter((piece) => piece !== '');
    const operands = pieces.map(
      (piece): Operand =>
        this.holes[piece.charCodeAt(0) - firstHole] ?? {
          js: this.a.emit.constant(piece),
          type: 'string',
        },
    );
    return concatenate(this.a, operands);
  }
}

function prepare(a: Attempt, parts: readonly WordPart[]): [Arithmetic, string] {
  const { text, holes } = templateOf(parts);
  const withoutSubscripts = text.replace(/\[.*?\]/gs, '');
  // What is not a number changes how the text parses, even in an arm that is not taken.
  const operands = holes.map((part, i): Operand => {
    const operand = partValue(a, part);
    const isTerm = withoutSubscripts.includes(String.fromCharCode(firstHole + i));
    return isTerm ? { js: asNumber(a, operand), type: 'number' } : operand;
  });
  return [new Arithmetic(a, operands), text];
}

export function textTruth(a: Attempt, text: string): string {
  return new Arithmetic(a, []).truthOfText(text);
}

export function arithValue(a: Attempt, parts: readonly WordPart[]): string {
  const [arithmetic, text] = prepare(a, parts);
  return arithmetic.ofText(text);
}

/** A JavaScript condition: whether the expression is not 0. */
export function arithTruth(a: Attempt, parts: readonly WordPart[]): string {
  const [arithmetic, text] = prepare(a, parts);
  return arithmetic.truthOfText(text);
}
