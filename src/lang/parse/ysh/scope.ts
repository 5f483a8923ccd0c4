export type Scope = object;
