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
  const { header, offset, size } = findSegment(executable);
  const original = fs.readFileSync(executable);
  // What follows the segment keeps its alignment.
  const padding = Buffer.alloc((size - bytes.length) & 7);
  const [before, after] = [original.subarray(0, offset), original.subarray(offset + size)];
  const image = Buffer.concat([before, bytes, padding, after]);
  for (const field of [32, 40]) image.writeBigUInt64LE(BigInt(bytes.length), header + field);
  moveSections(image, offset, bytes.length, image.length - original.length);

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

/**
 * Gives the section at `offset` its new size, and moves those after it by `growth`. Nothing reads
 * the table of sections at run time, but `strip` keeps only what it lists.
 */
function moveSections(image: Buffer, offset: number, size: number, growth: number): void {
  const follow = (field: number): number => {
    const old = Number(image.readBigUInt64LE(field));
    const moved = old > offset ? old + growth : old;
    image.writeBigUInt64LE(BigInt(moved), field);
    return moved;
  };
  const table = follow(40);
  for (let i = 0; i < image.readUInt16LE(60); i++) {
    const header = table + i * 64;
    if (follow(header + 24) === offset) image.writeBigUInt64LE(BigInt(size), header + 32);
  }
}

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
