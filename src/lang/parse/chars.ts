export const enum Char {
  End = -1,
  Tab = 0x09,
  Newline = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  DoubleQuote = 0x22,
  Hash = 0x23,
  Dollar = 0x24,
  Ampersand = 0x26,
  Quote = 0x27,
  LeftParen = 0x28,
  RightParen = 0x29,
  Plus = 0x2b,
  Minus = 0x2d,
  Slash = 0x2f,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  At = 0x40,
  LeftBracket = 0x5b,
  Backslash = 0x5c,
  RightBracket = 0x5d,
  Backquote = 0x60,
  LeftBrace = 0x7b,
  Bar = 0x7c,
  RightBrace = 0x7d,
}

/** Sets of bytes. A lexer mode is the union of those that end a run of plain text. */
export const enum Class {
  NotBlank = 1,
  /** Ends an unquoted word. */
  Meta = 2,
  /** Keeps its meaning inside double quotes. */
  Active = 4,
  Quote = 8,
  /** May open or close a nested construct. */
  Bracket = 16,
  NotName = 32,
  NotDigit = 64,
  Newline = 128,
  /** May precede the `(` of an extended glob. */
  Extglob = 256,
  /** May start something to pass over between tokens. */
  Gap = 512,
  /** Ends a word or not, depending on its neighbours. */
  Doubtful = 1024,
  /** Follows the name in an assignment. */
  Assigning = 2048,
  /** Names a special parameter. */
  Special = 4096,

  Unquoted = Meta | Active | Quote,
  Enclosed = Bracket | Active | Quote,
}

function classify(blanks: string): Uint16Array {
  const table = new Uint16Array(256).fill(Class.NotBlank | Class.NotName | Class.NotDigit);
  const toggle = (chars: string, bits: Class): void => {
    for (const char of chars) table[char.charCodeAt(0)] ^= bits;
  };
  toggle(blanks, Class.NotBlank | Class.Meta);
  toggle('\n;&|<>()', Class.Meta);
  toggle('$`"\\', Class.Active);
  toggle("'", Class.Quote);
  toggle('()[]}<>/:;?', Class.Bracket);
  toggle('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_', Class.NotName);
  toggle('0123456789', Class.NotName | Class.NotDigit);
  toggle('\n', Class.Newline);
  toggle('?*+@!', Class.Extglob);
  toggle('\\#\n', Class.Gap);
  toggle('\\<>(', Class.Doubtful);
  toggle('=[', Class.Assigning);
  toggle('@*#?-$!', Class.Special);
  return table;
}

export const shellClasses = classify(' \t');

/** YSH owes nothing to older shells, so it reads CRLF line ends. */
export const yshClasses = classify(' \t\r');

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function isNameChar(code: number): boolean {
  return code >= 0 && (shellClasses[code] & Class.NotName) === 0;
}

export function isNameStart(code: number): boolean {
  return isNameChar(code) && !isDigit(code);
}
