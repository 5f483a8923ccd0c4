import { asMessage, type Message } from '../text/message.ts';

export type BinaryOp =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '**'
  | '<<'
  | '>>'
  | '&'
  | '|'
  | '^'
  | '<'
  | '>'
  | '<='
  | '>='
  | '=='
  | '!=';

export interface ArithVariable {
  kind: 'variable';
  name: string;
  /** Unparsed, since for an associative array it is a key. */
  subscript: string | null;
}

export type ArithNode =
  | ArithVariable
  | { kind: 'number'; value: number | bigint }
  | { kind: 'hole'; index: number }
  | { kind: 'unary'; op: '!' | '~' | '-'; operand: ArithNode }
  | { kind: 'binary'; op: BinaryOp; left: ArithNode; right: ArithNode }
  | { kind: 'sequence'; op: '&&' | '||' | ','; left: ArithNode; right: ArithNode }
  | { kind: 'choice'; test: ArithNode; ifTrue: ArithNode; ifFalse: ArithNode }
  | { kind: 'assign'; op: BinaryOp | null; target: ArithVariable; value: ArithNode }
  | { kind: 'step'; by: 1 | -1; prefix: boolean; target: ArithVariable };

/**
 * Shell text holds only bytes, so a code unit from here up can stand for an expansion such as `$x`.
 * That lets `$((a + $x))` be parsed once, for whenever `$x` turns out to be a number.
 */
export const firstHole = 0x100;

export class ArithError extends Error {
  readonly bashMessage: string | undefined;

  constructor(problem: string | Message) {
    const { message, bashMessage } = asMessage(problem);
    super(message);
    this.bashMessage = bashMessage;
  }
}
