// What `import defer * as x` becomes in the executable; build/chunks.ts splits the code.

declare function nativeRunChunk(index: number): void;

type Members = Record<string | symbol, unknown>;

const running = new Set<number>();
const finished = new Set<number>();
const namespaces: Members[] = [];

function runChunk(index: number): void {
  if (finished.has(index) || running.has(index)) return;
  running.add(index);
  try {
    nativeRunChunk(index);
    finished.add(index);
  } finally {
    // A chunk that was cut short, as by a stack overflow, runs again when next needed.
    running.delete(index);
  }
}

/**
 * A namespace that runs `chunks` when a member is first read. It starts empty, with a proxy as its
 * prototype, and then takes the members as its own, so that later reads cost nothing extra.
 */
export function deferModule(chunks: readonly number[], members: () => Members): Members {
  const load = (_: object, name: string | symbol): unknown => {
    chunks.forEach(runChunk);
    if (chunks.every((index) => finished.has(index))) {
      Object.assign(Object.setPrototypeOf(namespace, null), members());
    }
    return members()[name];
  };
  const namespace = Object.create(new Proxy({}, { get: load })) as Members;
  namespaces.push(namespace);
  return namespace;
}

/** Loads every module for the snapshot, in which a module that is never used costs nothing. */
export function loadDeferredModules(): void {
  // Loading one may add more to the list.
  for (const namespace of namespaces) void namespace.anyMember;
}
