// Reads the parts of a 64-bit little-endian ELF executable that relinking needs.
import { readFileSync } from 'node:fs';
import { BuildError } from './workspace.ts';

export interface Segment {
  type: number;
  offset: number;
  size: number;
  memorySize: number;
  alignment: number;
}

export interface Section {
  address: number;
  offset: number;
  size: number;
  end: number;
}

export interface ElfSymbol {
  name: string;
  defined: boolean;
  address: number;
  size: number;
}

export interface Relocation {
  address: number;
  type: number;
  symbol: ElfSymbol;
  addend: number;
}

export class Elf {
  readonly path: string;
  readonly bytes: Buffer;
  readonly exported: ElfSymbol[];

  constructor(path: string) {
    this.path = path;
    this.bytes = readFileSync(path);
    this.exported = this.symbols('.dynsym', '.dynstr');
  }

  segment(type: number): Segment {
    const segments = table(this.u64(32), this.u16(56), 56, (at) => ({
      type: this.u32(at),
      offset: this.u64(at + 8),
      size: this.u64(at + 32),
      memorySize: this.u64(at + 40),
      alignment: this.u64(at + 48),
    }));
    return required(
      segments.find((segment) => segment.type === type),
      `segment ${type}`,
    );
  }

  section(name: string): Section {
    const headers = table(this.u64(40), this.u16(60), 64, (at) => at);
    const names = this.u64(headers[this.u16(62)] + 24);
    const header = headers.find((at) => this.text(names + this.u32(at)) === name);
    const at = required(header, name);
    const [address, offset, size] = [this.u64(at + 16), this.u64(at + 24), this.u64(at + 32)];
    return { address, offset, size, end: address + size };
  }

  exportedSymbol(name: RegExp): ElfSymbol {
    return required(
      this.exported.find((symbol) => name.test(symbol.name)),
      name.source,
    );
  }

  allSymbols(): ElfSymbol[] {
    return this.symbols('.symtab', '.strtab');
  }

  relocations(): Relocation[] {
    const read = (at: number): Relocation => ({
      address: this.u64(at),
      type: this.u32(at + 8),
      symbol: this.exported[this.u32(at + 12)],
      addend: this.u64(at + 16),
    });
    const all = ['.rela.dyn', '.rela.plt'].flatMap((name) => this.rows(name, 24, read));
    return all.sort((a, b) => a.address - b.address);
  }

  /** The functions that run before `main`. */
  initializers(): { address: number; name: string }[] {
    const names = new Map(this.allSymbols().map(({ address, name }) => [address, name]));
    const addresses = this.rows('.init_array', 8, (at) => this.u64(at));
    return addresses.map((address) => ({ address, name: names.get(address) ?? '' }));
  }

  private symbols(section: string, namesSection: string): ElfSymbol[] {
    const names = this.section(namesSection).offset;
    return this.rows(section, 24, (at) => ({
      name: this.text(names + this.u32(at)),
      defined: this.u16(at + 6) !== 0,
      address: this.u64(at + 8),
      size: this.u64(at + 16),
    }));
  }

  private rows<Row>(section: string, rowSize: number, read: (at: number) => Row): Row[] {
    const { offset, size } = this.section(section);
    return table(offset, size / rowSize, rowSize, read);
  }

  text(at: number): string {
    return this.bytes.toString('latin1', at, this.bytes.indexOf(0, at));
  }

  u16(at: number): number {
    return this.bytes.readUInt16LE(at);
  }

  u32(at: number): number {
    return this.bytes.readUInt32LE(at);
  }

  u64(at: number): number {
    return Number(this.bytes.readBigInt64LE(at));
  }
}

function table<Row>(start: number, count: number, size: number, read: (at: number) => Row): Row[] {
  return Array.from({ length: count }, (_, index) => read(start + index * size));
}

function required<Part>(part: Part | undefined, name: string): Part {
  if (part === undefined) throw new BuildError(`the Node executable has no ${name}`);
  return part;
}
