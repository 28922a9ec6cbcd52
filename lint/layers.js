import { dirname, join, relative, resolve, sep } from 'node:path';

/** The layers of `renderer/`, from the top. A file may import from its own layer and from those after it. */
const LAYERS = [
  'main.tsx',
  'shell',
  'screens',
  'controls',
  'api',
  'outbox',
  'seed',
  'spreadsheets',
  'documents',
  'language',
  'books',
  'books/commands',
  'books/queries',
  'books/db',
  'host',
];

/** The modules of `books/db/` that code outside `books/` may import. The others describe tables and their keys. */
const PUBLIC_DB_MODULES = [
  'books',
  'command',
  'housekeeping',
  'ids',
  'local',
  'recovery',
  'replaced',
  'verify',
];

const RENDERER = join(import.meta.dirname, '../renderer');

/** @typedef {{ source?: { value?: unknown } | null }} Node */
/** @typedef {{ filename: string, report(problem: { node: Node, message: string }): void }} Context */

/** @param {string} file */
const pathInRenderer = (file) => relative(RENDERER, file).replaceAll(sep, '/');

/** @param {string} path */
const layerOf = (path) => LAYERS.findLastIndex((layer) => `${path}/`.startsWith(`${layer}/`));

/**
 * @param {string} from
 * @param {string} to
 */
function problemWith(from, to) {
  if (layerOf(from) === -1) return 'This file is in no layer. Move it, or add its folder to lint/layers.js.';
  if (layerOf(to) < layerOf(from))
    return `Imports point down, and ${to} is not below ${LAYERS[layerOf(from)]}/. Move what is shared to a lower layer.`;
  const isPrivate =
    to.startsWith('books/db/') && !PUBLIC_DB_MODULES.some((name) => to === `books/db/${name}`);
  return isPrivate && !from.startsWith('books/')
    ? `${to} is private to books/. Use a query or a command.`
    : null;
}

/** @param {Context} context */
function importsPointDown(context) {
  /** @param {Node} node */
  const check = (node) => {
    const source = node.source?.value;
    if (typeof source !== 'string' || !source.startsWith('.')) return;
    const target = resolve(dirname(context.filename), source);
    const message = problemWith(pathInRenderer(context.filename), pathInRenderer(target));
    if (message) context.report({ node, message });
  };
  return {
    'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration': check,
  };
}

/** @param {Context} context */
function noTableAccess(context) {
  if (pathInRenderer(context.filename).startsWith('books/')) return {};
  /** @param {Node} node */
  const report = (node) =>
    context.report({ node, message: 'Only books/ touches tables. Pass `db` to a query.' });
  return {
    'MemberExpression:matches([object.name="db"], [object.property.name="db"])': report,
    'VariableDeclarator[id.type="ObjectPattern"]:matches([init.name="db"], [init.property.name="db"])':
      report,
    'Property[key.name="db"][value.type="ObjectPattern"]': report,
  };
}

export default {
  meta: { name: 'layers' },
  rules: { 'imports-point-down': { create: importsPointDown }, 'no-table-access': { create: noTableAccess } },
};
