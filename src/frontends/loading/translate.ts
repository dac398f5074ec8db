import type { Declaration, Identifier, Literal, Node, Pattern, Program } from 'acorn';

/** Only a script that may be an ES module needs the parser. */
export const acorn = (): typeof import('acorn') => require('acorn');

/** A name that one module takes from another. `name` is `*` for the whole namespace. */
export interface Link {
  name: string;
  /** The variable that it becomes, or the name under which it is exported again. Neither for `export *`. */
  local?: string;
  exported?: string;
}

export interface Dependency {
  specifier: string;
  line: number;
  links: Link[];
}

export interface Translation {
  /** A function body, with everything at the line and column where it was. */
  body: string;
  dependencies: Dependency[];
  /** The variable behind each export. */
  exports: Map<string, string>;
}

/** As long as the keyword, so that it can stand in its place in `import.meta`. */
export const IMPORT = '$mport';

function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

function declaredBy(declaration: Declaration): string[] {
  return declaration.type === 'VariableDeclaration'
    ? declaration.declarations.flatMap(({ id }) => namesIn(id))
    : [declaration.id.name];
}

/** Takes the imports and exports out of an ES module, so that the rest can run as a function, as often as needed. */
export function translate(code: string): Translation {
  const { parse, tokTypes } = acorn();
  const characters = code.replace(/^#!/, '//').split('');
  const dependencies: Dependency[] = [];
  const exports = new Map<string, string>();
  const overwrite = (start: number, end: number, text = ';'): void => {
    const replacement = text.split('');
    for (let at = start; at < end; at++)
      if (!/[\r\n]/.test(characters[at]!)) characters[at] = replacement.shift() ?? ' ';
  };
  const depend = (node: Node, source: Literal, links: Link[]): void => {
    dependencies.push({ specifier: String(source.value), line: node.loc!.start.line, links });
    overwrite(node.start, node.end);
  };

  const keywords: Record<'import' | 'default', Node[]> = { import: [], default: [] };
  const program: Program = parse(code, {
    ecmaVersion: 'latest',
    sourceType: 'module',
    locations: true,
    onToken(token) {
      if (token.type === tokTypes._import) keywords.import.push({ ...token, type: '' });
      if (token.type === tokTypes._default) keywords.default.push({ ...token, type: '' });
    },
  });
  // `import()` stays as written: a function's text may be sent to a worker.
  for (const { start, end } of keywords.import) if (code[end] === '.') overwrite(start, end, IMPORT);

  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') {
      const links = node.specifiers.map((each) => ({
        name:
          each.type === 'ImportSpecifier'
            ? nameOf(each.imported)
            : each.type === 'ImportDefaultSpecifier'
              ? 'default'
              : '*',
        local: each.local.name,
      }));
      depend(node, node.source, links);
    } else if (node.type === 'ExportAllDeclaration') {
      depend(node, node.source, [node.exported ? { name: '*', exported: nameOf(node.exported) } : { name: '*' }]);
    } else if (node.type === 'ExportNamedDeclaration' && node.source) {
      depend(
        node,
        node.source,
        node.specifiers.map((each) => ({ name: nameOf(each.local), exported: nameOf(each.exported) })),
      );
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const name of node.declaration ? declaredBy(node.declaration) : []) exports.set(name, name);
      for (const each of node.specifiers) exports.set(nameOf(each.exported), nameOf(each.local));
      overwrite(node.start, node.declaration?.start ?? node.end);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      const declared = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
      const name = declared ? declaration.id?.name : undefined;
      exports.set('default', name ?? '$dflt');
      overwrite(
        node.start,
        keywords.default.find(({ start }) => start > node.start)!.end,
        name ? ';' : ';const $dflt=',
      );
      if (declared && !name) characters[node.end - 1] += ';';
    }
  }
  return { body: characters.join(''), dependencies, exports };
}
