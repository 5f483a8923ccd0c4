import { expect, test } from 'vitest';
import { runApplet } from '../../support/shell.ts';

const settings = '{"indent": 3,\r\n"exclude": ["é😀"]}';
const littleEndian = (text: string) => Buffer.from(text, 'utf16le');
const formatWith = (saved: Buffer) =>
  runApplet(['fmt', 'a.sh'], { files: { 'oils.json': saved, 'a.sh': '{\na\n}\n' } });

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${settings}`)],
  ['UTF-16LE', littleEndian(`\ufeff${settings}`)],
  ['UTF-16BE', littleEndian(`\ufeff${settings}`).swap16()],
  ['UTF-16LE without a mark', littleEndian(settings)],
  ['UTF-16BE without a mark', littleEndian(settings).swap16()],
])('settings saved as %s are read', async (_, saved) => {
  expect(await formatWith(saved)).toEqual({ stdout: '{\n   a\n}\n', stderr: '', status: 0 });
});

test('another encoding is refused at its line', async () => {
  const { stderr } = await formatWith(Buffer.from('{\n"exclude": ["é"]}', 'latin1'));
  expect(stderr).toContain('oils.json:2: not valid UTF-8');
});
