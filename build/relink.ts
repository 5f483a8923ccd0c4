// Turns a finished Node executable back into linker input. Node is not position independent, so
// its code stays at its own addresses, byte for byte; only the slots that the dynamic loader would
// have filled become references for the linker. Symbol, debug and unwind tables are left behind.
import { Elf, type Relocation } from './elf.ts';
import { BuildError } from './workspace.ts';

const relocationKinds = new Map([
  [1, 'address'],
  [5, 'copy'],
  [6, 'address'],
  [7, 'address'],
  [18, 'thread-local'],
]);

const noteSegment = 4;
const threadLocalSegment = 7;
const payloadAddress = 0x10000000;

/** Node calls `node_NAME`, in native/node-image.cc, in place of each of these. */
const overridden = ['madvise', 'mmap64', 'pthread_getattr_np'];

/** Static initialisers of Node proper, which bare V8 can skip. Unknown ones run. */
const toolOnly =
  /^_GLOBAL__sub_I_(_ZN4node|_ZN\d+(node_)?napi|_Z\d+_register_|nodedbg|connection_wrap)/;

/** What the native layer may call. */
const publicSymbol = /^(_ZNK?(2v8|4absl)|node_module_register$)/;

/** Assembly and a linker script that put the Node at `path` inside our executable. */
export function relink(path: string): { assembly: string; script: string } {
  const node = new Elf(path);
  const [init, fini] = [node.section('.init'), node.section('.fini')];
  const [constants, bss] = [node.section('.rodata'), node.section('.bss')];
  const sections = [
    ['.node.text', '"ax"', init.address, copy(node, init.offset, fini.end - init.address)],
    ['.node.rodata', '"a"', constants.address, copy(node, constants.offset, constants.size)],
    ['.node.data', '"aw"', node.section('.init_array').address, variables(node)],
    ['.node.note', '"a", @note', alignUp(bss.end, 4096), packedScript(node)],
  ] as const;

  const assembly = [
    ...sections.flatMap(([name, flags, , lines]) => [`.section ${name}, ${flags}`, ...lines]),
    ...threadLocals(node),
    ...startUpTables(node),
    '.section .note.GNU-stack, ""',
  ];
  const script = [
    'SECTIONS {',
    ...sections.map(([name, , address]) => `  ${name} ${address} : { KEEP(*(${name})) }`),
    '} INSERT AFTER .rela.plt;',
    // QUAD(0) gives the section file contents even when libc has only .tbss.
    'SECTIONS { .tls : { QUAD(0) *(.tdata .tdata.* .tbss .tbss.* .tcommon) KEEP(*(.node.tls)) } }',
    'INSERT BEFORE .preinit_array;',
    'ASSERT(ALIGNOF(.tls) == 64, "a larger alignment would move the thread-locals of Node")',
    `SECTIONS { .payload ${payloadAddress} : { KEEP(*(.payload)) } } INSERT BEFORE .stab;`,
    ...symbolDefinitions(node),
  ];
  return { assembly: assembly.join('\n') + '\n', script: script.join('\n') + '\n' };
}

function alignUp(size: number, to: number): number {
  return Math.ceil(size / to) * to;
}

function copy(node: Elf, offset: number, size: number): string[] {
  return size > 0 ? [`.incbin ${JSON.stringify(node.path)}, ${offset}, ${size}`] : [];
}

function isCopy({ type }: Relocation): boolean {
  return relocationKinds.get(type) === 'copy';
}

function variables(node: Elf): string[] {
  const [first, data] = [node.section('.init_array'), node.section('.data')];
  const lines: string[] = [];
  let next = first.address;
  const copyUpTo = (end: number): void => {
    lines.push(...copy(node, first.offset + next - first.address, end - next));
  };
  for (const relocation of node.relocations().filter((each) => !isCopy(each))) {
    const { address, type, symbol, addend } = relocation;
    if (!relocationKinds.has(type) || address < next || address >= data.end) {
      throw new BuildError(`unsupported relocation ${type} for ${symbol.name}`);
    }
    copyUpTo(address);
    lines.push(`.quad ${target(relocation)} + ${addend}`);
    next = address + 8;
  }
  copyUpTo(data.end);
  return [...lines, `.zero ${node.section('.bss').end - data.end}`];
}

function target({ type, symbol }: Relocation): string | number {
  if (relocationKinds.get(type) === 'thread-local') return `${symbol.name}@tpoff`;
  if (symbol.defined) return symbol.address;
  if (/^(_ITM_|__gmon_)/.test(symbol.name)) return 0; // optional hooks that nobody defines
  return overridden.includes(symbol.name) ? `node_${symbol.name}` : symbol.name;
}

/** Node finds the script that pkg packed by scanning the main program's notes. */
function packedScript(node: Elf): string[] {
  const headerSize = 12;
  const at = node.bytes.indexOf('NODE_SEA_BLOB', node.segment(noteSegment).offset) - headerSize;
  const size = headerSize + alignUp(node.u32(at), 4) + alignUp(node.u32(at + 4), 4);
  return ['.balign 4', ...copy(node, at, size)];
}

/** Node's code expects its thread-locals to end exactly at the thread pointer, so they go last. */
function threadLocals(node: Elf): string[] {
  const segment = node.segment(threadLocalSegment);
  const size = alignUp(segment.memorySize, segment.alignment);
  return [
    '.section .node.tls, "awT"',
    '.balign 64',
    `.zero ${alignUp(size, 64) - size}`,
    ...copy(node, segment.offset, segment.size),
    `.zero ${size - segment.size}`,
  ];
}

/**
 * Node keeps private copies of some library variables, which are filled at start. `environ`
 * changes later, so libc is given Node's variable instead.
 */
function startUpTables(node: Elf): string[] {
  const copies = node.relocations().filter((r) => isCopy(r) && r.symbol.name !== '__environ');
  return [
    '.section .rodata',
    '.balign 8',
    '.globl node_copies, node_initializers',
    'node_copies:',
    ...copies.map(({ address, symbol }) => `.quad ${address}, ${symbol.name}, ${symbol.size}`),
    '.quad 0, 0, 0',
    'node_initializers:',
    ...node.initializers().map(({ address, name }) => `.quad ${address}, ${+toolOnly.test(name)}`),
    '.quad 0, 0',
  ];
}

function symbolDefinitions(node: Elf): string[] {
  const environ = node.exportedSymbol('__environ').address;
  return [
    `node_main = ${node.exportedSymbol('main').address};`,
    ...['environ', '_environ', '__environ'].map((name) => `${name} = ${environ};`),
    ...node.exported
      .filter(({ defined, name }) => defined && publicSymbol.test(name))
      .map(({ name, address }) => `PROVIDE(${name} = ${address});`),
  ];
}
