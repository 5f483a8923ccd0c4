/** Makes text safe to put into other languages: `${x|html}` and `"…$x…"html`. */

import { quoteJson } from './quote.ts';

const htmlEntities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function percentEncode(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

export const escapers = new Map<string, (text: string) => string>([
  ['html', (text) => text.replace(/[&<>"']/g, (char) => htmlEntities[char])],
  ['json', quoteJson],
  ['sh', (text) => `'${text.replaceAll("'", "'\\''")}'`],
  ['sql', (text) => `'${text.replaceAll("'", "''")}'`],
  ['url', (text) => text.replace(/[^\w.~-]/g, percentEncode)],
]);
