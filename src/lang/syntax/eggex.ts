import type { Span } from '../text/source.ts';
import type { Name } from './ysh.ts';

/** `/ pattern ; flags ; preference /` */
export interface Eggex extends Span {
  kind: 'eggex';
  pattern: Re;
  ignoreCase: boolean;
  /** `reg_newline` */
  newline: boolean;
}

export type Re =
  ReAnchor | ReChars | ReClass | ReSet | ReSplice | ReRepeat | ReList | ReGroup | ReCapture;

/** `%start` or `^`, `%end` or `$`, `%word_start`, `%word_end`, and `dot` or `.`. */
export interface ReAnchor extends Span {
  kind: 're-primitive';
  name: 'start' | 'end' | 'word-start' | 'word-end' | 'dot';
}

/** A quoted string or an escape. In a set, each of its characters is a member. */
export interface ReChars extends Span {
  kind: 're-chars';
  text: string;
}

/** A POSIX class such as `alpha`, or `word`. `d`, `s` and `w` arrive under their full names. */
export interface ReClass extends Span {
  kind: 're-class';
  name: string;
  negated: boolean;
}

/** `[a-z '_' @more]` or `![…]` */
export interface ReSet extends Span {
  kind: 're-set';
  negated: boolean;
  members: (ReChars | ReClass | ReRange | ReSplice)[];
}

/** Code points, or bytes if `isBytes`. */
export interface ReRange extends Span {
  kind: 're-range';
  low: number;
  high: number;
  isBytes: boolean;
}

/** `@name`, or a name that starts with a capital. */
export interface ReSplice extends Span {
  kind: 're-splice';
  variable: Name;
}

export interface ReRepeat extends Span {
  kind: 're-repeat';
  operand: Re;
  /** As ERE spells it: `*`, `+`, `?`, `{2}`, `{2,}`, `{,3}` or `{2,3}`. */
  op: string;
}

export interface ReList extends Span {
  kind: 're-sequence' | 're-choice';
  items: Re[];
}

export interface ReGroup extends Span {
  kind: 're-group';
  inner: Re;
}

/** `<capture inner as name : convert>` */
export interface ReCapture extends Span {
  kind: 're-capture';
  inner: Re;
  name: string | null;
  convert: Name | null;
}
