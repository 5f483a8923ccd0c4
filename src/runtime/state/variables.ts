import { closingBracket } from '../../lang/arith/parse.ts';
import type { Options } from '../../lang/options.ts';
import { notAnIdentifier } from '../../lang/text/message.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { fail, Reach, ShellError } from '../value/errors.ts';
import { add, type Int } from '../value/int.ts';
import { type Scalar, ShellArray, textOf } from '../value/shell-array.ts';
import type { Value } from '../value/value.ts';
import { Bindings } from './bindings.ts';
import { Attr, Cell, Computed, Reference, type Stored } from './cell.ts';
import { type Rules, Rule } from './subshell-rules.ts';

/** A subscript means a key or a number, depending on the array that it meets. */
export interface Subscript {
  key(): string;
  index(): Int;
}

/** A variable or one element, after namerefs have been followed. */
export interface Place {
  cell: Cell;
  subscript: string | null;
}

/** What assignment needs from the rest of the interpreter. */
export interface Evaluator {
  arithmetic(text: string): Int;
  /** Prepares a subscript that comes as text, as in `read 'a[$i]'`. */
  subscript(text: string): Subscript;
  changeCase(text: string, flags: number): string;
  /** The text of a YSH value. */
  stringify(value: Value): string | undefined;
  /** What `"$*"` puts between its items. */
  joiner(): string;
  warn(message: string): void;
  /** Whether a word of the running command starts with `name[`, outside quotes. */
  spellsElementOf(name: string): boolean;
  /** Whether the shell was called as `bash` or `sh`. */
  isBash(): boolean;
}

const longestChain = 8;

/** bash gives a string that becomes an associative array a smaller table, and so another order. */
const convertedBuckets = 128;
const zero: Subscript = { key: () => '0', index: () => 0 };

function hasStrayQuote(text: string): boolean {
  const quote = /['"]/;
  return quote.test(text) && quote.test(text.replace(/\\.|'[^']*'|"[^"]*"/gs, ''));
}

/** Reading and assigning variables, with all that their attributes mean. */
export class Variables extends Bindings {
  static readonly rules: Rules<Variables, 'levels' | 'journalCount' | 'options'> = {
    main: Rule.Journalled,
    module: Rule.Balanced,
    frame: Rule.Balanced,
    scope: Rule.Derived,
    depth: Rule.Balanced,
    functionDepth: Rule.Balanced,
    writeFlags: Rule.Derived,
    stamp: Rule.Derived,
    journal: Rule.Balanced,
    environment: Rule.Derived,
    // A level may list a cell whose binding has gone, which `closeLevel` passes over.
    levels: Rule.Derived,
    journalCount: Rule.Derived,
    options: Rule.Fixed,
    evaluator: Rule.Fixed,
  };

  constructor(
    private readonly options: Options,
    readonly evaluator: Evaluator,
  ) {
    super();
  }

  /** Call this when the journal or `allexport` changes, since either rules out a plain store. */
  updateStamp(): void {
    const { allexport } = this.options;
    this.writeFlags = allexport || this.journal !== null ? 1 : 0;
    this.stamp = allexport ? -1 : (this.journal?.stamp ?? 0);
  }

  get(name: string): string | undefined {
    return this.textOf(this.find(name).value);
  }

  set(name: string, value: Scalar): void {
    this.assign(this.target(name), value);
  }

  setArray(name: string, values: readonly Scalar[]): void {
    const cell = this.writable(this.target(name));
    const converts = (cell.flags & (Attr.Integer | Attr.AnyCase)) !== 0;
    this.store(
      cell,
      ShellArray.of(
        converts ? values.map((value) => this.convert(cell, value, undefined)) : values,
      ),
    );
  }

  /**
   * Only the key of an associative array may hold a stray bracket or quote. To be assigned, it may
   * do so in bash only under `assoc_expand_once`.
   */
  parseReference(text: string, isAssigned: boolean = false): Reference | null {
    const reference = Reference.parse(text);
    if (reference === null || reference.subscript === null) return reference;
    const isClosed = closingBracket(text, reference.name.length) === text.length - 1;
    if (isClosed && !hasStrayQuote(text)) return reference;
    const isAllowed =
      this.options.assoc_expand_once &&
      (!reference.subscript.startsWith(']') || this.evaluator.spellsElementOf(reference.name));
    if (isAssigned && this.evaluator.isBash() && !isAllowed) return null;
    return (this.resolve(this.find(reference.name)).flags & Attr.Assoc) === 0 ? null : reference;
  }

  /** Assigns to `name` or `name[subscript]`, given as text. */
  setReference(text: string, value: Scalar): void {
    const reference = this.parseReference(text, true) ?? fail(notAnIdentifier(text));
    const cell = this.target(reference.name);
    const isAll = reference.subscript === '@' || reference.subscript === '*';
    if (isAll && (this.resolve(cell).flags & Attr.Assoc) === 0)
      fail(`${text}: bad array subscript`);
    if (reference.subscript === null) this.assign(cell, value);
    else this.assignElement(cell, this.evaluator.subscript(reference.subscript), value);
  }

  /** Gives the place that a nameref leads to, or null if namerefs lead in a circle. */
  follow(reference: Reference, writing: boolean): Place | null {
    for (let hops = 0; hops < longestChain; hops++) {
      let cell = writing ? this.target(reference.name) : this.find(reference.name);
      if (cell.value === reference && cell.depth > 0) {
        // `local -n x=x` refers to the global.
        this.evaluator.warn(`${cell.name}: circular name reference`);
        cell = this.bindingAt(cell, 0);
      }
      if (!(cell.value instanceof Reference)) return { cell, subscript: reference.subscript };
      if (reference.subscript !== null) {
        const whole = this.wholeVariableOf(cell, writing);
        return { cell: whole, subscript: reference.subscript };
      }
      reference = cell.value;
    }
    const message = `${reference.name}: circular name reference`;
    if (this.options.strict_nameref) throw new ShellError(message, { reach: Reach.Shell });
    this.evaluator.warn(message);
    return null;
  }

  /** Under `strict_nameref`, a nameref cannot be used before it names a variable. */
  checkBound({ name, flags, value }: Cell): void {
    if (!this.options.strict_nameref || (flags & Attr.NameRef) === 0 || value !== undefined) return;
    throw new ShellError(`${name}: this nameref names no variable`, { reach: Reach.Shell });
  }

  /** The variable at the end of a chain of namerefs. */
  resolve(cell: Cell): Cell {
    return cell.value instanceof Reference ? (this.follow(cell.value, true)?.cell ?? cell) : cell;
  }

  override valueOf(stored: Stored): Value | undefined {
    if (typeof stored !== 'object') return stored;
    if (stored instanceof Computed) return stored.get();
    if (!(stored instanceof Reference)) return stored;
    const place = this.follow(stored, false);
    if (place === null) return undefined;
    const value = this.valueOf(place.cell.value);
    if (place.subscript === null) return value;
    if (place.subscript === '@' || place.subscript === '*')
      return this.listOf(value).join(place.subscript === '*' ? this.evaluator.joiner() : ' ');
    return this.elementOf(value, this.evaluator.subscript(place.subscript), place.cell.name);
  }

  /** Gives the value to apply a subscript to. A nameref to one element has no such value. */
  wholeOf(stored: Stored): Value | undefined {
    return stored instanceof Reference && stored.subscript !== null
      ? undefined
      : this.valueOf(stored);
  }

  /** What `$name` gives: for an array, its element 0. */
  scalarOf(stored: Stored): Scalar | undefined {
    if (typeof stored === 'string' || typeof stored === 'number') return stored;
    const value = this.valueOf(stored);
    if (value === undefined || typeof value === 'string' || typeof value === 'number') return value;
    if (value instanceof ShellArray) return value.at(0);
    return value instanceof AssocArray ? value.at('0') : this.evaluator.stringify(value);
  }

  textOf(stored: Stored): string | undefined {
    const scalar = this.scalarOf(stored);
    return scalar === undefined ? scalar : textOf(scalar);
  }

  /** What `"${name[@]}"` gives. */
  listOf(stored: Stored): string[] {
    const value = this.wholeOf(stored);
    if (value instanceof AssocArray) return value.values(this.options.simple_word_eval);
    if (value instanceof ShellArray) return value.values();
    const text = this.textOf(value);
    return text === undefined ? [] : [text];
  }

  elementOf(stored: Stored, subscript: Subscript, name: string): Scalar | undefined {
    const value = stored instanceof ShellArray ? stored : this.wholeOf(stored);
    if (value instanceof AssocArray) return value.at(subscript.key());
    if (value === undefined && (this.resolve(this.find(name)).flags & Attr.Assoc) !== 0) {
      subscript.key();
      return undefined;
    }
    let index = subscript.index();
    const isArray = value instanceof ShellArray;
    if (index < 0 && isArray) index = add(index, value.end);
    if (index >= 0)
      return isArray ? value.at(index) : index === 0 ? this.scalarOf(value) : undefined;
    this.evaluator.warn(`${name}: bad array subscript`);
    return undefined;
  }

  assign(cell: Cell, value: Scalar, append: boolean = false): void {
    if (cell.flags === 0 && cell.stamp === this.stamp && !append) cell.value = value;
    else this.assignWithAttributes(cell, value, append);
  }

  assignElement(cell: Cell, subscript: Subscript, value: Scalar, append: boolean = false): void {
    cell = this.writable(cell);
    if (cell.value instanceof Computed) return cell.value.set?.(textOf(value), subscript.key());
    if ((cell.flags & Attr.NameRef) !== 0)
      throw new ShellError(`${cell.name}: the nameref names no variable`);
    if ((cell.flags & Attr.Assoc) !== 0) {
      const key = subscript.key();
      if (key === '') throw new ShellError(`${cell.name}: bad array subscript`);
      const assoc = this.assocIn(cell);
      assoc.set(key, this.convert(cell, value, append ? assoc.at(key) : undefined));
    } else {
      if (typeof cell.value === 'string' && this.options.strict_array) {
        throw new ShellError(`${cell.name}: a string cannot be indexed`, { reach: Reach.Shell });
      }
      const given = subscript.index();
      const array = this.arrayIn(cell);
      const index = given < 0 ? add(given, array.end) : given;
      if (index < 0) throw new ShellError(`${cell.name}[${given}]: bad array subscript`);
      array.set(index, this.convert(cell, value, append ? array.at(index) : undefined));
    }
    cell.watcher?.();
  }

  /** Replaces the whole value of a cell that `writable` gave. */
  store(cell: Cell, value: Stored): void {
    this.willChange(cell);
    cell.value = value;
    cell.flags &= ~(Attr.Declared | Attr.Typed | Attr.Computed | Attr.AnyArray);
    if (value instanceof ShellArray) cell.flags &= ~Attr.NameRef;
    if (
      (cell.flags & Attr.Export) !== 0 &&
      value instanceof ShellArray &&
      this.options.strict_array
    ) {
      throw new ShellError(`${cell.name}: an array cannot be exported`, { reach: Reach.Shell });
    }
    if (value instanceof ShellArray) cell.flags |= Attr.Array;
    else if (value instanceof AssocArray) cell.flags |= Attr.Assoc;
    else if (this.options.allexport) cell.flags |= Attr.Export;
    this.changed(cell);
  }

  /** Follows namerefs to a variable that may be changed. */
  writable(cell: Cell): Cell {
    if ((cell.flags & (Attr.NameRef | Attr.ReadOnly)) === 0) return cell;
    if (cell.value instanceof Reference) {
      const place = this.follow(cell.value, true);
      if (place?.subscript !== null) {
        throw new ShellError(notAnIdentifier(cell.value.text));
      }
      cell = place.cell;
    }
    if ((cell.flags & Attr.ReadOnly) === 0) return cell;
    // Under errexit this error ends the shell even where the command's status is tested.
    const reach = this.options.errexit ? Reach.Shell : Reach.Line;
    throw new ShellError(`${cell.name}: readonly variable`, { reach });
  }

  /** The cell's indexed array, ready to be changed. A string becomes its element 0. */
  arrayIn(cell: Cell): ShellArray {
    this.willChange(cell);
    if (cell.value instanceof ShellArray) return cell.value;
    this.refuseTyped(cell);
    const array = ShellArray.of(this.listOf(cell.value));
    cell.flags &= ~Attr.NameRef;
    this.store(cell, array);
    return array;
  }

  assocIn(cell: Cell): AssocArray {
    this.willChange(cell);
    if (cell.value instanceof AssocArray) return cell.value;
    const first = this.scalarOf(cell.value);
    const assoc = first === undefined ? new AssocArray() : new AssocArray(convertedBuckets);
    if (first !== undefined) assoc.set('0', first);
    this.store(cell, assoc);
    return assoc;
  }

  /** Applies `-i`, `-l` and `-u` to a value, after appending it to `old`. */
  convert(cell: Cell, value: Scalar, old: Scalar | undefined): Scalar {
    if ((cell.flags & Attr.Integer) !== 0) {
      const number = this.integerOf(value);
      const sum = old === undefined ? number : add(this.integerOf(old), number);
      return typeof sum === 'number' ? sum : `${sum}`;
    }
    const joined = old === undefined ? value : textOf(old) + textOf(value);
    if ((cell.flags & Attr.AnyCase) === 0) return joined;
    return this.evaluator.changeCase(textOf(joined), cell.flags);
  }

  unset(cell: Cell): void {
    if ((cell.flags & Attr.ReadOnly) !== 0) fail(`${cell.name}: cannot unset: readonly variable`);
    this.willChange(cell);
    const temporary = (cell.flags & Attr.Temporary) !== 0;
    const staysLocal = cell.depth >= this.functionDepth || this.options.localvar_unset;
    if (cell.depth > 0 && (temporary || !staysLocal)) return this.reveal(cell);
    cell.value = undefined;
    cell.flags &= Attr.Watched | (cell.flags & Attr.FromBinding ? Attr.Export : 0);
    this.changed(cell);
  }

  /** Follows namerefs for a subscript to apply to. If they go in a circle, it stops at the first. */
  private wholeVariableOf(first: Cell, writing: boolean): Cell {
    let cell = first;
    for (let hops = 0; cell.value instanceof Reference; hops++) {
      if (hops === longestChain) {
        this.evaluator.warn(`${first.name}: circular name reference`);
        if (writing) this.unset(first);
        return writing ? first : new Cell(first.name);
      }
      cell = writing ? this.target(cell.value.name) : this.find(cell.value.name);
    }
    return cell;
  }

  private refuseTyped({ name, value, flags }: Cell): void {
    if ((flags & Attr.Typed) === 0 || typeof value === 'string') return;
    const hint = 'change it with setvar';
    throw new ShellError(`${name} holds a YSH value that is not a string`, {
      hint,
      reach: Reach.Shell,
    });
  }

  private integerOf(value: Scalar): Int {
    return typeof value === 'number' ? value : this.evaluator.arithmetic(value);
  }

  private assignWithAttributes(cell: Cell, value: Scalar, append: boolean): void {
    if (cell.value instanceof Reference) {
      const { name, text } = cell.value;
      const place = this.follow(cell.value, true);
      if (place === null) throw new ShellError(`${cell.name}: cannot assign through the nameref`);
      if (place.subscript === null) return this.assign(place.cell, value, append);
      if (name === cell.name) throw new ShellError(notAnIdentifier(text));
      const subscript = this.evaluator.subscript(place.subscript);
      return this.assignElement(place.cell, subscript, value, append);
    }
    const { flags } = this.writable(cell);
    if ((flags & Attr.AnyArray) !== 0) {
      if (this.options.strict_array)
        throw new ShellError(`${cell.name}: is an array, not a string`, { reach: Reach.Shell });
      return this.assignElement(cell, zero, value, append);
    }
    if ((flags & Attr.NameRef) !== 0) {
      this.checkBound(cell);
      const reference = Reference.parse(textOf(value));
      if (reference === null) throw new ShellError(notAnIdentifier(`${value}`));
      return this.store(cell, reference);
    }
    if (append) this.refuseTyped(cell);
    const converted = this.convert(cell, value, append ? this.scalarOf(cell.value) : undefined);
    if (cell.value instanceof Computed) cell.value.set?.(textOf(converted), null);
    else this.store(cell, converted);
  }
}
