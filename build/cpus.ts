// What differs between processors when Node is relinked.
import type { Elf } from './elf.ts';
import { BuildError } from './workspace.ts';

export type RelocationKind = 'address' | 'copy' | 'thread-local';

/** Node's code finds its thread-locals at fixed distances from the thread pointer. */
interface Cpu {
  relocations: Map<number, RelocationKind>;
  /** The contents of the `.tls` section, for the linker script. */
  threadLocalOrder: string;
  threadLocalAlignment: number;
  /** The bytes to leave before Node's thread-locals. */
  threadLocalPadding(size: number): number;
  /** Where the thread pointer stands, for the linker script. */
  threadPointer: string;
}

const ours = '*(.tdata .tdata.* .tbss .tbss.* .tcommon)';
const nodes = 'KEEP(*(.node.tls))';

/** The block ends at the thread pointer, so Node's part goes last. */
const x64: Cpu = {
  relocations: new Map([
    [1, 'address'],
    [5, 'copy'],
    [6, 'address'],
    [7, 'address'],
    [18, 'thread-local'],
  ]),
  // QUAD(0) gives the section file contents even when libc has only .tbss.
  threadLocalOrder: `QUAD(0) ${ours} ${nodes}`,
  threadLocalAlignment: 64,
  threadLocalPadding: (size) => -size & 63,
  threadPointer: 'ADDR(.tls) + SIZEOF(.tls)',
};

/** The block starts 16 bytes past the thread pointer, so Node's part goes first. */
const arm64: Cpu = {
  relocations: new Map([
    [257, 'address'],
    [1024, 'copy'],
    [1025, 'address'],
    [1026, 'address'],
    [1030, 'thread-local'],
  ]),
  threadLocalOrder: `${nodes} ${ours}`,
  threadLocalAlignment: 16,
  threadLocalPadding: () => 0,
  threadPointer: 'ADDR(.tls) - 16',
};

const byMachine = new Map([
  [62, x64],
  [183, arm64],
]);

export function cpuOf(executable: Elf): Cpu {
  const cpu = byMachine.get(executable.u16(18));
  if (!cpu) throw new BuildError('only x86-64 and arm64 are supported');
  return cpu;
}
