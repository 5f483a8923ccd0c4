/** A terminal's modes are the bytes of the kernel's `struct termios`, as `sys.tcgetattr` gives them. */

/** The offsets of the characters that `stty` sets. */
export enum Special {
  Erase = 19,
  Kill = 20,
  EndOfFile = 21,
  Timeout = 22,
  Minimum = 23,
  EraseWord = 31,
  Literal = 32,
}

const INPUT_FLAGS = 0;
const LOCAL_FLAGS = 12;

const [ISTRIP, INLCR, ICRNL] = [0o40, 0o100, 0o400];
const [ICANON, ECHO, ECHOK, ECHONL, IEXTEN] = [0o2, 0o10, 0o40, 0o100, 0o100000];

function withBytes(modes: string, at: number, bytes: string): string {
  return modes.slice(0, at) + bytes + modes.slice(at + bytes.length);
}

/** All the flags above are in the two low bytes of their field. */
function withoutFlags(modes: string, field: number, flags: number): string {
  const low = modes.charCodeAt(field) & ~flags;
  const high = modes.charCodeAt(field + 1) & ~(flags >> 8);
  return withBytes(modes, field, String.fromCharCode(low, high));
}

export function withoutEcho(modes: string): string {
  return withoutFlags(modes, LOCAL_FLAGS, ECHO | ECHOK | ECHONL);
}

/** A read then returns at the first key, and does not wait for a whole line. */
export function keyByKey(modes: string): string {
  const untimed = withBytes(withBytes(modes, Special.Timeout, '\0'), Special.Minimum, '\x01');
  return withoutFlags(untimed, LOCAL_FLAGS, ICANON);
}

/** Keys then arrive one by one, unechoed and unchanged. Ctrl-C still sends its signal. */
export function forEditing(modes: string): string {
  const untranslated = withoutFlags(keyByKey(modes), INPUT_FLAGS, ISTRIP | INLCR | ICRNL);
  return withoutFlags(untranslated, LOCAL_FLAGS, ECHO | IEXTEN);
}
