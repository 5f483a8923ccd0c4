/** Key sequences as `bind` and inputrc files spell them. */

export const ESC = '\x1b';

const escapes = new Map(
  Object.entries({ a: 7, b: 8, d: 127, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 }),
);

const keyNames = new Map(
  Object.entries({
    del: '\x7f',
    rubout: '\x7f',
    esc: ESC,
    escape: ESC,
    lfd: '\n',
    newline: '\n',
    ret: '\r',
    return: '\r',
    spc: ' ',
    space: ' ',
    tab: '\t',
  }),
);

function control(key: string): string {
  return key === '?' ? '\x7f' : String.fromCharCode(key.charCodeAt(0) & 0x1f);
}

function unescapeKey(key: string): string {
  if (key.length === 1) return key;
  if (/[0-7]/.test(key[1])) return String.fromCharCode(parseInt(key.slice(1), 8) & 0xff);
  if (key.length > 2) return String.fromCharCode(parseInt(key.slice(2), 16));
  return String.fromCharCode(escapes.get(key[1]) ?? key.charCodeAt(1));
}

const spelledKey = /((?:\\[CM]-)*)(\\[0-7]{1,3}|\\x[\da-fA-F]{1,2}|\\[^]|[^])/g;

/** The bytes of `\C-x\M-f` and the like. */
export function parseKeys(text: string): string {
  let bytes = '';
  spelledKey.lastIndex = 0;
  for (let match = spelledKey.exec(text); match !== null; match = spelledKey.exec(text)) {
    const byte = unescapeKey(match[2]);
    bytes += (match[1].includes('M') ? ESC : '') + (match[1].includes('C') ? control(byte) : byte);
  }
  return bytes;
}

/** The bytes of `Control-u`, `Meta-Rubout` and the like. */
export function parseKeyName(text: string): string {
  const modifiers = /^(?:\\?(?:c|ctrl|control|m|meta)-)*/i.exec(text)?.[0] ?? '';
  const name = text.slice(modifiers.length);
  const byte = keyNames.get(name.toLowerCase()) ?? parseKeys(name);
  return (/m/i.test(modifiers) ? ESC : '') + (/c/i.test(modifiers) ? control(byte) : byte);
}

/** `^C` for a control character. */
export function caretNotation(byte: string): string {
  return `^${String.fromCharCode(byte.charCodeAt(0) ^ 0x40)}`;
}

export function formatKeys(keys: string): string {
  return keys.replace(/[^ -~]|["\\]/g, (byte) => {
    if (byte === ESC) return '\\e';
    if (byte > '\x7f') return `\\${byte.charCodeAt(0).toString(8)}`;
    if (byte === '"' || byte === '\\') return `\\${byte}`;
    return `\\C-${formatKeys(caretNotation(byte)[1].toLowerCase())}`;
  });
}
