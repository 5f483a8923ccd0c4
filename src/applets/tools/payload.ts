/**
 * The payload is a table of named, read-only files in the last segment of the executable, where
 * the kernel maps it along with the code. native/payload.cc reads it.
 *
 * It is a count; then for each file, in order of name, the offset and size of its name and of its
 * data; then the names and the data. Numbers have 32 bits.
 */
import * as fs from 'node:fs';

export type Payload = Map<string, Buffer>;

const countSize = 4;
const entrySize = 16;

/** The pages of the snapshot are moved into place, so it must start on one. */
function alignmentOf(name: Buffer): number {
  return name.toString() === 'snapshot' ? 0x10000 : 1;
}

export function packPayload(payload: Payload): Buffer {
  const files = [...payload].map(([name, data]) => ({ name: Buffer.from(name), data }));
  files.sort((a, b) => a.name.compare(b.name));
  const table = Buffer.alloc(countSize + files.length * entrySize);
  table.writeUInt32LE(files.length);

  const parts: Buffer[] = [table];
  let size = table.length;
  const append = (bytes: Buffer, field: number, alignment: number): void => {
    const padding = Buffer.alloc(-size & (alignment - 1));
    table.writeUInt32LE(size + padding.length, field);
    table.writeUInt32LE(bytes.length, field + 4);
    parts.push(padding, bytes);
    size += padding.length + bytes.length;
  };
  files.forEach(({ name }, i) => append(name, countSize + i * entrySize, 1));
  files.forEach(({ name, data }, i) =>
    append(data, countSize + i * entrySize + 8, alignmentOf(name)),
  );
  return Buffer.concat(parts);
}

export function readPayload(executable: string): Payload {
  const { offset, size } = findSegment(executable);
  const bytes = readRange(executable, offset, size);
  const count = bytes.readUInt32LE();
  if (count * entrySize > size) throw new Error(`${executable} has no payload`);
  const slice = (field: number): Buffer => {
    const start = bytes.readUInt32LE(field);
    return bytes.subarray(start, start + bytes.readUInt32LE(field + 4));
  };
  const fields = Array.from({ length: count }, (_, i) => countSize + i * entrySize);
  return new Map(fields.map((field) => [slice(field).toString(), slice(field + 8)]));
}

/** Writes a copy of `executable` that carries `payload`. `output` appears whole or not at all. */
export function attachPayload(executable: string, payload: Payload, output: string): void {
  const bytes = packPayload(payload);
  const { header, offset } = findSegment(executable);
  const image = readRange(executable, 0, offset + bytes.length);
  bytes.copy(image, offset);
  for (const field of [32, 40]) image.writeBigUInt64LE(BigInt(bytes.length), header + field);
  // The section table lay beyond the segment, and nothing needs it at run time.
  image.fill(0, 40, 48).fill(0, 60, 64);

  const unfinished = `${output}.${process.pid}.unfinished`;
  try {
    writeImage(unfinished, image);
    fs.renameSync(unfinished, output);
  } finally {
    fs.rmSync(unfinished, { force: true });
  }
}

/**
 * One large write lets the kernel cache the file in large pages, which are quicker to map. The
 * shell then starts a fifth sooner than from a file made by `fs.copyFile`.
 */
export function writeImage(path: string, image: Buffer): void {
  fs.writeFileSync(path, image, { mode: 0o755 });
}

const elfHeadersSize = 4096;
const loadSegment = 1;

/** The last loaded segment, and where its ELF program header is. */
function findSegment(executable: string): { header: number; offset: number; size: number } {
  const headers = readRange(executable, 0, elfHeadersSize);
  const u64 = (at: number): number => Number(headers.readBigUInt64LE(at));
  const all = Array.from({ length: headers.readUInt16LE(56) }, (_, i) => u64(32) + i * 56);
  const header = Math.max(...all.filter((at) => headers.readUInt32LE(at) === loadSegment));
  return { header, offset: u64(header + 8), size: u64(header + 32) };
}

function readRange(path: string, offset: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  const fd = fs.openSync(path, 'r');
  try {
    fs.readSync(fd, bytes, 0, size, offset);
  } finally {
    fs.closeSync(fd);
  }
  return bytes;
}
