/** Writes the results of a filter. */

import { JsonEncoder, type JsonStyle } from '../../../../lang/data/json-encoder.ts';
import { ByteWriter } from '../../../../lang/text/byte-writer.ts';
import { fromBytes } from '../../../../lang/text/utf8.ts';
import { sys } from '../../../os/sys.ts';
import type { Io } from '../../io.ts';
import type { CommandLine } from '../command-line.ts';
import { type Json, raise, toJson } from '../values/value.ts';
import { defaultPalette, painter, parsePalette } from './colours.ts';
import { RECORD_SEPARATOR } from './readers.ts';

function asAscii(json: string): string {
  return fromBytes(json).replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function paletteOf(io: Io): string[] {
  const palette = parsePalette(io.host.variable('JQ_COLORS') ?? '');
  if (palette === null) io.host.writeError('Failed to set $JQ_COLORS\n');
  return palette ?? defaultPalette;
}

export class Printer {
  /** Undefined until there has been a result. */
  last: Json | undefined = undefined;
  private readonly out = new ByteWriter();
  private readonly encoder: JsonEncoder;
  /** Null if the encoder's own text will do, which need not be made into a string first. */
  private readonly render: ((value: Json) => string) | null;
  private readonly isRaw: boolean;
  private readonly isAscii: boolean;
  private readonly isSequence: boolean;
  private readonly isUnbuffered: boolean;
  private readonly ending: string;

  constructor(
    private readonly io: Io,
    { given, indent }: CommandLine,
  ) {
    const isTerminal = sys.isatty(1);
    this.isRaw = given.has('raw') || given.has('join') || given.has('raw0');
    this.isAscii = given.has('ascii');
    this.isSequence = given.has('sequence');
    this.isUnbuffered = isTerminal || given.has('unbuffered');
    this.ending = given.has('raw0') ? '\0' : given.has('join') ? '' : '\n';

    const style: JsonStyle = {
      jq: true,
      indent: indent ?? '',
      multiline: indent !== null,
      sortKeys: given.has('sortKeys'),
    };
    this.encoder = new JsonEncoder(style, this.out);
    this.out.begin((piece) => io.print(piece));
    const wantsColour = given.has('colour') || (isTerminal && !io.host.variable('NO_COLOR'));
    const paint = wantsColour && !given.has('monochrome') ? painter(paletteOf(io), style) : null;
    const apart = this.isAscii ? new JsonEncoder(style) : null;
    this.render =
      apart === null ? paint : (value) => asAscii(paint ? paint(value) : apart.encode(value));
  }

  print(value: Json): void {
    const { out } = this;
    if (this.isRaw && typeof value === 'string') {
      if (this.ending === '\0' && !this.isAscii && value.includes('\0'))
        raise('Cannot dump a string containing NUL with --raw-output0 option');
      out.text(this.isAscii ? asAscii(toJson(value)) : value);
    } else {
      if (this.isSequence) out.text(RECORD_SEPARATOR);
      if (this.render === null) this.encoder.write(value, 0);
      else out.text(this.render(value));
    }
    out.text(this.ending);
    this.last = value;
    if (this.isUnbuffered) this.flush();
  }

  flush(): void {
    this.io.print(this.out.rest());
    this.io.flush();
  }
}
