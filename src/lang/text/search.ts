import { findShort } from './primitives.ts';

/** Below this, the call of the host costs more than it saves. */
const SHORTEST_SEARCHED = 24;

/** Does what `text.indexOf(part)` does. The engine's own search is slow if the first byte is common. */
export function positionOf(text: string, part: string): number {
  const isWorthIt = part.length > 1 && text.length >= SHORTEST_SEARCHED;
  return (isWorthIt ? findShort(text, part) : undefined) ?? text.indexOf(part);
}
