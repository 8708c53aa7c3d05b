// The pages on the API. TypeDoc reads the built declarations, which have the options that the tables declare.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import GithubSlugger from 'github-slugger';
import { Application } from 'typedoc';
import { compilerOptions, entryPoints } from '../entry-points.js';
import { published, root } from '../workspace.js';

const SCOPE = '@golomb-codes/';

const aboutOf = ({ folder, manifest, name }) =>
  name === manifest.name
    ? manifest.description
    : `The part of ${basename(folder)} that reads and writes files`;

/** The path of an entry point's declarations from the root, after which TypeDoc names its module. */
const pathOf = ({ folder, types }) => relative(root, join(folder, types)).replaceAll('\\', '/');

const STYLE = {
  router: 'module',
  displayBasePath: root,
  readme: 'none',
  disableSources: true,
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  // Where names differ only in case, TypeDoc numbers its anchors otherwise than GitHub does, so it gets its own.
  useHTMLAnchors: true,
  anchorPrefix: 'api-',
  sanitizeComments: true,
  excludeExternals: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  propertyMembersFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
  // A member's comment often refers to the one before it.
  sort: ['source-order'],
  groupOrder: ['Functions', 'Variables', 'Classes', 'Interfaces', 'Type Aliases'],
};

/** Links to the names on a page, by their kinds. */
function contentsOf(text) {
  const slugger = new GithubSlugger();
  const lines = [];
  for (const [, level, heading] of text.matchAll(/^(#{2,}) (.*)/gm)) {
    const name = heading.replaceAll('\\', '');
    const anchor = slugger.slug(name);
    if (level === '##') lines.push([`**${name}:**`]);
    if (level === '###') lines.at(-1).push(`[\`${name.replace('()', '')}\`](#${anchor})`);
  }
  return lines.map(([kind, ...links]) => `${kind} ${links.join(', ')}`).join('\n\n');
}

function indexPage(entries) {
  const rows = published().map(({ folder, manifest }) => {
    const own = entries.filter((entry) => entry.folder === folder);
    const links = own.map(({ page, name }) => `[\`${name.replace(SCOPE, '')}\`](${page}.md)`);
    const needs = Object.keys(manifest.dependencies).filter((name) => name.startsWith(SCOPE));
    const cells = [
      links.join(', ') || `[\`${basename(folder)}\`](commands.md)`,
      manifest.description,
      needs.map((name) => name.replace(SCOPE, '')).join(', '),
    ];
    return `| ${cells.join(' | ')} |`;
  });
  return `# API

Every package is an ES module with types, and its name starts with \`${SCOPE}\`. What these pages list keeps working in later releases.

| Package | Is for | Imports |
| --- | --- | --- |
${rows.join('\n')}

A function takes a code or its matrix wherever the meaning is plain. Bad input throws an error with the name \`InputError\`, whose
message is fit to show. An unknown option gets a warning, which is printed once, and stands in the \`warnings\` of each result that it
concerns. A number, a list, a matrix or a set of settings has no such field.
`;
}

/** The pages by their file names. TypeDoc works in the folder, from which it must find the types of Node. */
export async function apiPages(scratch) {
  const entries = entryPoints();
  const files = entries.map(({ folder, types }) => join(folder, types));
  const tsconfig = join(scratch, 'tsconfig.json');
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions, files }));
  const out = join(scratch, 'pages');
  const app = await Application.bootstrapWithPlugins({
    ...STYLE,
    plugin: ['typedoc-plugin-markdown'],
    tsconfig,
    entryPoints: entries.map((entry) => `./${pathOf(entry)}`),
    out,
    logLevel: 'Warn',
  });
  const project = await app.convert();
  if (!project) throw new Error('TypeDoc could not read the declarations');
  for (const module of project.children) {
    module.name = entries.find((entry) => pathOf(entry) === `${module.name}/index.d.ts`).page;
    for (const { children } of module.groups) children.sort((a, b) => a.name.localeCompare(b.name, 'en'));
  }
  await app.generateOutputs(project);

  const pages = entries.map((entry) => {
    const { page, name } = entry;
    const text = readFileSync(join(out, `${page}.md`), 'utf8');
    return [
      `${page}.md`,
      text.replace(/^# .*/, () => `# ${name}\n\n${aboutOf(entry)}.\n\n${contentsOf(text)}`),
    ];
  });
  return { ...Object.fromEntries(pages), 'README.md': indexPage(entries) };
}
