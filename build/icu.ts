// Node carries 33 MB of locale data. The shell uses none of it, and the tools only need the root
// locale, English and the Unicode tables.

const unused = [
  /\.(cnv|dict|spp|cfu)$/, // legacy encodings, word dictionaries, stringprep, confusables
  /\/(translit|rbnf|lang|region|unit|curr)\//,
  /\/brkitr\/(?!char\.brk|word\.brk|root\.res|res_index\.res)/,
  /\/(?!en\.|en_US\.|res_index\.)[a-z]{2,3}(_\w*)?\.res$/, // other locales
  /\/unames\.icu$/,
];

const entrySize = 8;
const itemAlignment = 16;

/**
 * An ICU package without the unused items. A package is a header; a count; the offsets, from that
 * count, of each item's name and data; the names; and the data.
 */
export function trimIcuData(data: Buffer): Buffer {
  const header = data.subarray(0, data.readUInt16LE(0));
  const items = readItems(data.subarray(header.length)).filter(
    ({ name }) =>
      !unused.some((pattern) => pattern.test(name.toString('latin1', 0, name.length - 1))),
  );
  const table = Buffer.alloc(4 + items.length * entrySize);
  table.writeUInt32LE(items.length);

  const parts: Buffer[] = [header, table];
  let size = table.length;
  const append = (bytes: Buffer, field: number): void => {
    const padding = Buffer.alloc(-(header.length + size) & (itemAlignment - 1));
    table.writeUInt32LE(size + padding.length, field);
    parts.push(padding, bytes);
    size += padding.length + bytes.length;
  };
  items.forEach(({ name }, index) => append(name, 4 + index * entrySize));
  items.forEach(({ content }, index) => append(content, 8 + index * entrySize));
  return Buffer.concat(parts);
}

function readItems(table: Buffer): { name: Buffer; content: Buffer }[] {
  const count = table.readUInt32LE(0);
  const start = (index: number): number =>
    index < count ? table.readUInt32LE(8 + index * entrySize) : table.length;
  return Array.from({ length: count }, (_, index) => {
    const name = table.readUInt32LE(4 + index * entrySize);
    return {
      name: table.subarray(name, table.indexOf(0, name) + 1),
      content: table.subarray(start(index), start(index + 1)),
    };
  });
}
