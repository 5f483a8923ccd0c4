/** A regular expression that is malformed, or too large. */
export class EreError extends Error {}
