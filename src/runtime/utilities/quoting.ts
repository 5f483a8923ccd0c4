/** File names in messages, written so that a shell would read them back. */

const letters = new Map([...'\x07\b\t\n\v\f\r'].map((char, index) => [char, 'abtnvfr'[index]]));

/** A byte as C would write it in a string. */
export function escapeByte(char: string): string {
  return `\\${letters.get(char) ?? char.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

export function quote(name: string): string {
  if (name.includes("'") && !/[\0-\x1f\x7f"$`\\!]/.test(name)) return `"${name}"`;
  const escaped = name
    .replaceAll("'", "'\\''")
    .replace(/[\0-\x1f\x7f]+/g, (run) => `'$'${[...run].map(escapeByte).join('')}''`);
  return /[\0-\x1f\x7f]$/.test(name) ? `'${escaped.slice(0, -1)}` : `'${escaped}'`;
}

export function quoteIfNeeded(name: string): string {
  return /^[\w%+,./@\x80-\xff-]+$/.test(name) ? name : quote(name);
}
