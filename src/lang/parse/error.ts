import type { Site } from '../text/source.ts';

export class ParseError extends Error {
  constructor(
    message: string,
    readonly site: Site,
    /** The input ended too soon: more lines could make it valid. */
    readonly incomplete: boolean = false,
    readonly hint?: string,
  ) {
    super(message);
  }
}
