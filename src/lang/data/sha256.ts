/** SHA-256, as FIPS 180-4 defines it. */

function primes(count: number): number[] {
  const found: number[] = [];
  for (let n = 2; found.length < count; n++) if (found.every((p) => n % p !== 0)) found.push(n);
  return found;
}

/** The first 32 bits of the fraction of a root of each of the first primes. */
function fractions(count: number, root: (n: number) => number): Int32Array {
  return Int32Array.from(primes(count), (prime) => Math.floor((root(prime) % 1) * 2 ** 32));
}

const tables: { rounds?: Int32Array; start?: Int32Array } = {};

function rotate(word: number, bits: number): number {
  return (word >>> bits) | (word << (32 - bits));
}

function schedule(words: Int32Array, text: string, offset: number): void {
  for (let i = 0; i < 16; i++) {
    for (let j = 0; j < 4; j++) words[i] = (words[i] << 8) | text.charCodeAt(offset + 4 * i + j);
  }
  for (let i = 16; i < 64; i++) {
    const early = words[i - 15];
    const late = words[i - 2];
    const low = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
    const high = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
    words[i] = words[i - 16] + low + words[i - 7] + high;
  }
}

function compress(state: Int32Array, words: Int32Array, rounds: Int32Array): void {
  let [a, b, c, d, e, f, g, h] = state;
  for (let i = 0; i < 64; i++) {
    const mixed = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
    const first = (h + mixed + rounds[i] + words[i]) | 0;
    const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  [a, b, c, d, e, f, g, h].forEach((word, i) => {
    state[i] += word;
  });
}

/** The digest of a byte string, in hexadecimal. */
export function sha256(text: string): string {
  tables.rounds ??= fractions(64, Math.cbrt);
  const rounds = tables.rounds;
  const state = (tables.start ??= fractions(8, Math.sqrt)).slice();
  const bits = text.length * 8;
  const length = [7, 6, 5, 4, 3, 2, 1, 0].map((byte) => Math.floor(bits / 256 ** byte) % 256);
  const padding = '\0'.repeat((119 - (text.length % 64)) % 64);
  const message = `${text}\x80${padding}${String.fromCharCode(...length)}`;
  const words = new Int32Array(64);
  for (let offset = 0; offset < message.length; offset += 64) {
    schedule(words, message, offset);
    compress(state, words, rounds);
  }
  return Array.from(state, (word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
