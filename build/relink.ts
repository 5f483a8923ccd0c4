// Turns a finished Node executable back into linker input. Node is not position independent, so
// its code stays at its own addresses, byte for byte; only the slots that the dynamic loader would
// have filled become references for the linker. Symbol, debug and unwind tables are left behind.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cpuOf, type RelocationKind } from './cpus.ts';
import { Elf, type Relocation } from './elf.ts';
import { trimIcuData } from './icu.ts';
import { BuildError } from './workspace.ts';

type Placed = [section: string, flags: string, address: number, assembly: string[]];

const noteSegment = 4;
const threadLocalSegment = 7;
const largestPage = 0x10000;
const payloadAddress = 0x10000000;

/** Node calls `node_NAME`, in the native layer, in place of each of these. */
const overridden = [
  'pthread_key_create',
  'clock_gettime',
  'getentropy',
  'madvise',
  'malloc',
  'mmap64',
  'pkey_alloc',
  'pthread_getattr_np',
];

/** Static initialisers of Node proper and of OpenSSL, which bare V8 can skip. Unknown ones run. */
const toolOnly =
  /^OPENSSL_cpuid|^_GLOBAL__sub_I_(_ZN4node|_ZN\d+(node_)?napi|_Z\d+_register_|nodedbg|connection_wrap)/;

/** What the native layer may call. */
const publicSymbol =
  /^(_ZNK?(2v8|4absl)|(node_module_register|uv_get_constrained_memory|SHA256_\w+)$)/;

/** What the native layer needs besides, and Node does not export. */
const privateSymbols = [
  /^(OPENSSL_cpuid_setup|_ZN7simdutf21convert_utf8_to_utf32EPKcmPDi|_ZN7simdutf13validate_utf8EPKcm)$/,
  /^v8dbg_type_(Map|Feedback|Hole)/,
  /^_ZN2v88internal\d+(HeapObjectIterator|Runtime_NewClosureE|Runtime_OptimizeTurbofanEagerE)\w*$/,
  /^_ZN2v88internal11Deoptimizer13DeoptimizeAllEPNS0_7IsolateE$/,
  /^_ZN2v88internal4Heap18(Expand|Reduce)NewSpaceSizeEv$/,
  /^_ZN2v88internal15MemoryAllocator30ReleasePooledChunksImmediatelyEv$/,
  /^_ZNK?2v88internal17SemiSpaceNewSpace\d+(AvailableEv|SetAgeMark\w+|\w+(Pro|Epi)logueEv)$/,
  /^_ZN2v88internal17SemiSpaceNewSpace\d+(FillCurrentPage|AddFreshPage|first_page|RemovePage)\w+$/,
  /^_ZN2v88internal\d+\w*LargeObjectSpace\d+(first_page|Flip|PromoteNewLargeObject)E\w+$/,
  /^_ZN2v88internal(21IsolateSafepointScope|12PageMetadata15ConvertNewToOld|4Heap35FreeMain)\w+$/,
  /^_ZNK?2v88internal(4Heap7InSpace|7Factory15NewFillerObject)E\w*$/,
  /^_ZNK2v88internal10HeapObject11SizeFromMap\w*$/,
  /^_ZN2v88internal11FactoryBaseINS0_7FactoryEE18megamorphic_symbolEv$/,
];

/** Writes assembly and a linker script that put the Node at `path` inside our executable. */
export function relink(path: string, folder: string): { assembly: string; script: string } {
  const node = new Elf(path);
  const cpu = cpuOf(node);
  const [init, fini] = [node.section('.init'), node.section('.fini')];
  const sections: Placed[] = [
    ['.node.text', '"ax"', init.address, copy(node, init.offset, fini.end - init.address)],
    ...constants(node, join(folder, 'icu.dat')),
    ['.node.data', '"aw"', node.section('.init_array').address, variables(node)],
  ];

  const assembly = [
    ...sections.flatMap(([name, flags, , lines]) => [`.section ${name}, ${flags}`, ...lines]),
    ...packedScript(node),
    ...threadLocals(node),
    ...startUpTables(node),
    '.section .note.GNU-stack, ""',
  ];
  const script = [
    'SECTIONS {',
    ...sections.map(([name, , address]) => `  ${name} ${address} : { KEEP(*(${name})) }`),
    `  .saved : { KEEP(*(.saved)) . = ALIGN(${largestPage}); saved_end = .; }`,
    '  .node.note : { KEEP(*(.node.note)) }',
    '} INSERT AFTER .rela.plt;',
    'first_variable = ABSOLUTE(ADDR(.node.data));',
    `saved_start = first_variable & -${largestPage};`,
    `SECTIONS { .tls : { ${cpu.threadLocalOrder} } } INSERT BEFORE .preinit_array;`,
    `ASSERT(ALIGNOF(.tls) == ${cpu.threadLocalAlignment}, "the thread-locals of Node have moved")`,
    // This must come after the symbol `_end`, where the C library keeps its copy of GLIBC_TUNABLES.
    `SECTIONS { .payload ${payloadAddress} : { KEEP(*(.payload)) } } INSERT AFTER .comment;`,
    ...symbolDefinitions(node),
  ];
  const written = { assembly: join(folder, 'node.s'), script: join(folder, 'node.ld') };
  writeFileSync(written.assembly, assembly.join('\n') + '\n');
  writeFileSync(written.script, script.join('\n') + '\n');
  return written;
}

/**
 * Node strips the types from a script with the largest of its WebAssembly programs, which it keeps as
 * base64 text. The tools come ready built, and never ask for it.
 */
function findTypeStripper(constants: Buffer): { start: number; end: number } {
  const opening = '"AGFzbQ';
  let largest = { start: 0, end: 0 };
  for (let at = constants.indexOf(opening); at >= 0; at = constants.indexOf(opening, at + 1)) {
    const end = constants.indexOf('"', at + 1);
    if (end - at > largest.end - largest.start) largest = { start: at, end };
  }
  if (largest.end - largest.start < 2 ** 21) throw new BuildError('Node has no type stripper');
  return largest;
}

/** Node's constants, with gaps for the type stripper and for the locale data that nothing uses. */
function constants(node: Elf, icuPath: string): Placed[] {
  const { address, offset, end } = node.section('.rodata');
  const icu = node.exportedSymbol(/^icudt\d+_dat$/);
  const [before, after] = [icu.address - address, icu.address + icu.size - address];
  writeFileSync(icuPath, trimIcuData(node.bytes.subarray(offset + before, offset + after)));
  const gap = findTypeStripper(node.bytes.subarray(offset, offset + before));
  const middle = [
    ...copy(node, offset + gap.end, before - gap.end),
    `.incbin ${JSON.stringify(icuPath)}`,
  ];
  return [
    ['.node.rodata', '"a"', address, copy(node, offset, gap.start)],
    ['.node.rodata2', '"a"', address + gap.end, middle],
    ['.node.rodata3', '"a"', address + after, copy(node, offset + after, end - address - after)],
  ];
}

function alignUp(size: number, to: number): number {
  return Math.ceil(size / to) * to;
}

function copy(node: Elf, offset: number, size: number): string[] {
  return size > 0 ? [`.incbin ${JSON.stringify(node.path)}, ${offset}, ${size}`] : [];
}

function relocations(node: Elf, ...kinds: RelocationKind[]): Relocation[] {
  return node.relocations().filter(({ type, symbol }) => {
    const kind = cpuOf(node).relocations.get(type);
    if (!kind) throw new BuildError(`unsupported relocation ${type} for ${symbol.name}`);
    return kinds.includes(kind);
  });
}

function variables(node: Elf): string[] {
  const [first, data] = [node.section('.init_array'), node.section('.data')];
  const lines: string[] = [];
  let next = first.address;
  const copyUpTo = (end: number): void => {
    lines.push(...copy(node, first.offset + next - first.address, end - next));
  };
  for (const relocation of relocations(node, 'address', 'thread-local')) {
    const { address, symbol, addend } = relocation;
    if (address < next || address >= data.end) {
      throw new BuildError(`the relocation for ${symbol.name} is outside the variables`);
    }
    copyUpTo(address);
    lines.push(`.quad ${target(node, relocation)} + ${addend}`);
    next = address + 8;
  }
  copyUpTo(data.end);
  return [...lines, `.zero ${node.section('.bss').end - data.end}`];
}

function target(node: Elf, { type, symbol }: Relocation): string | number {
  if (cpuOf(node).relocations.get(type) === 'thread-local') return `${symbol.name}_offset`;
  if (symbol.defined) return symbol.address;
  if (/^(_ITM_|__gmon_|_ZTH|ZSTD_trace_)/.test(symbol.name)) return 0; // optional hooks that nobody defines
  return overridden.includes(symbol.name) ? `node_${symbol.name}` : symbol.name;
}

/** Node finds the script that pkg packed by scanning the main program's notes. */
function packedScript(node: Elf): string[] {
  const headerSize = 12;
  const at = node.bytes.indexOf('NODE_SEA_BLOB', node.segment(noteSegment).offset) - headerSize;
  const size = headerSize + alignUp(node.u32(at), 4) + alignUp(node.u32(at + 4), 4);
  return ['.section .node.note, "a", @note', '.balign 4', ...copy(node, at, size)];
}

function threadLocals(node: Elf): string[] {
  const segment = node.segment(threadLocalSegment);
  const size = alignUp(segment.memorySize, segment.alignment);
  return [
    '.section .node.tls, "awT"',
    `.balign ${cpuOf(node).threadLocalAlignment}`,
    `.zero ${cpuOf(node).threadLocalPadding(size)}`,
    '.globl node_thread_locals, node_thread_locals_size',
    'node_thread_locals:',
    ...copy(node, segment.offset, segment.size),
    `.zero ${size - segment.size}`,
    '.section .rodata',
    '.balign 8',
    `node_thread_locals_size: .quad ${size}`,
  ];
}

/**
 * Node keeps private copies of some library variables, which are filled at start. `environ`
 * changes later, so libc is given Node's variable instead.
 */
function startUpTables(node: Elf): string[] {
  const copies = relocations(node, 'copy').filter(({ symbol }) => symbol.name !== '__environ');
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
  const environ = node.exportedSymbol(/^__environ$/).address;
  return [
    `node_main = ${node.exportedSymbol(/^main$/).address};`,
    ...['environ', '_environ', '__environ'].map((name) => `${name} = ${environ};`),
    ...relocations(node, 'thread-local').map(
      ({ symbol: { name } }) =>
        `EXTERN(${name}) ${name}_offset = ABSOLUTE(${name}) - ABSOLUTE(${cpuOf(node).threadPointer});`,
    ),
    ...[
      ...node.exported.filter(({ defined, name }) => defined && publicSymbol.test(name)),
      ...node.allSymbols().filter(({ name }) => privateSymbols.some((wanted) => wanted.test(name))),
    ].map(({ name, address }) => `PROVIDE(${name} = ${address});`),
  ];
}
