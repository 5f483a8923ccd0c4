// Nunjucks gives operators their JavaScript meanings. Templates written for Sphinx expect Python's.
// A custom tag at the head of each template parses the rest, and rewrites the operators in its tree.
import nunjucks from 'nunjucks';

/** A node of a parsed template. */
interface Tree {
  typename: string;
  lineno: number;
  colno: number;
  [field: string]: unknown;
}

type TreeClass = new (line: number, column: number, ...fields: unknown[]) => Tree;

/** The classes of nodes, and the parser, as Nunjucks hands them to a custom tag. */
type Nodes = Record<'Node' | 'NodeList' | 'Array' | 'Filter' | 'Symbol', TreeClass>;

interface Parser {
  nextToken(): { value: string };
  advanceAfterBlockEnd(tag: string): void;
  parseUntilBlocks(): Tree;
}

const tag = 'python_operators';

const filters = {
  python_add: (a: string | unknown[], b: string): unknown =>
    Array.isArray(a) ? a.concat(b) : a + b,
  python_not: (a: unknown): boolean => (Array.isArray(a) ? a.length === 0 : !a),
};

function rewrite(value: unknown, nodes: Nodes): unknown {
  if (Array.isArray(value)) return value.map((item) => rewrite(item, nodes));
  if (!(value instanceof nodes.Node)) return value;
  for (const [field, child] of Object.entries(value)) value[field] = rewrite(child, nodes);

  const { typename, lineno, colno, children } = value;
  const call = (filter: keyof typeof filters, ...args: unknown[]): Tree =>
    new nodes.Filter(
      lineno,
      colno,
      new nodes.Symbol(lineno, colno, filter),
      new nodes.NodeList(lineno, colno, args),
    );
  if (typename === 'Add') return call('python_add', value.left, value.right);
  if (typename === 'Not') return call('python_not', value.target);
  if (typename === 'Group' && Array.isArray(children) && children.length > 1) {
    return new nodes.Array(lineno, colno, children);
  }
  if (typename === 'If' || typename === 'InlineIf')
    value.cond = call('python_not', call('python_not', value.cond));
  return value;
}

/** An environment in which `(a, b)` is a tuple, `+` joins lists, and an empty list is false. */
export function jinjaEnvironment(
  getSource: (name: string) => nunjucks.LoaderSource,
): nunjucks.Environment {
  const loader = {
    getSource(name: string): nunjucks.LoaderSource {
      const source = getSource(name);
      return { ...source, src: `{% ${tag} %}${source.src}` };
    },
  };
  const environment = new nunjucks.Environment(loader, { autoescape: false });
  for (const [name, filter] of Object.entries(filters)) environment.addFilter(name, filter);
  environment.addExtension(tag, {
    tags: [tag],
    parse(parser: Parser, nodes: Nodes): unknown {
      parser.advanceAfterBlockEnd(parser.nextToken().value);
      return rewrite(parser.parseUntilBlocks(), nodes);
    },
  });
  return environment;
}
