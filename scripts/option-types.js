// Writes the options of a table into the declaration files. An interface that extends Given<typeof TABLE> or
// Settled<typeof TABLE> gets each option as a member, with a doc comment, for editors, Shift-Tab and api/. So does a
// function's parameter of such a type.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const FROM_TABLE = /^(Given|Settled)<typeof (\w+)>$/;

function docComment({ about, defaultText }) {
  const sentence = `${about[0].toUpperCase()}${about.slice(1)}.`;
  return `/** ${sentence}${defaultText ? ` Default: ${defaultText}.` : ''} */`;
}

/** The members for one table. Their types are those that tsc has inferred, as Option<In, Out, Presence>. */
function membersOf(ts, file, [, side, name], tables, own) {
  const table = tables[name];
  const declaration = file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find((variable) => variable.name.text === name);
  if (!declaration || !table) throw new Error(`${file.fileName} must export the table ${name}`);
  return declaration.type.members
    .filter((member) => !own.includes(member.name.text))
    .map(({ name: { text: key }, type }) => {
      const { declared } = table[key];
      if (!declared.about) throw new Error(`the option ${key} of ${name} does not say what it is about`);
      const [given, settled = given] = type.typeArguments;
      const isPresent = declared.isRequired || (side === 'Settled' && declared.default !== undefined);
      const member = `${key}${isPresent ? '' : '?'}: ${(side === 'Given' ? given : settled).getText()};`;
      return `\n    ${docComment(declared)}\n    ${member}`;
    });
}

/** The text that replaces an interface's head, if it extends a table. */
function interfaceEdits(node, members) {
  const [clause] = node.heritageClauses ?? [];
  const bases = clause?.types.map((base) => base.getText()) ?? [];
  const own = node.members.map((member) => member.name.text);
  const added = bases.filter((base) => FROM_TABLE.test(base)).flatMap((base) => members(base, own));
  if (added.length === 0) return [];
  const kept = bases.filter((base) => !FROM_TABLE.test(base));
  const head = `${kept.length > 0 ? `extends ${kept.join(', ')} ` : ''}{${added.join('')}`;
  return [{ start: clause.getStart(), end: node.members.pos, text: head }];
}

/** The same for the parameters of a function. Another file's table is in no public signature, and stays. */
function parameterEdits(node, members, tables) {
  return node.parameters
    .flatMap(({ type }) => type.types ?? [type])
    .filter((type) => FROM_TABLE.exec(type.getText())?.[2] in tables)
    .map((type) => ({
      start: type.getStart(),
      end: type.end,
      text: `{${members(type.getText(), []).join('')}\n}`,
    }));
}

async function expand(path, text) {
  const { default: ts } = await import('typescript');
  const tables = await import(pathToFileURL(path.replace(/\.d\.ts$/, '.js')).href);
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const members = (type, own) => membersOf(ts, file, FROM_TABLE.exec(type), tables, own);
  const edits = file.statements.flatMap((node) => {
    if (ts.isInterfaceDeclaration(node)) return interfaceEdits(node, members);
    return ts.isFunctionDeclaration(node) ? parameterEdits(node, members, tables) : [];
  });
  // The last comes first, so that the positions of the others still hold.
  for (const edit of edits.reverse()) text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
  writeFileSync(path, text);
}

/** Rewrites the declaration files in dist/. */
export async function writeOptionTypes() {
  for (const name of readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.d.ts'))) {
    const path = resolve('dist', name);
    const text = readFileSync(path, 'utf8');
    if (/(Given|Settled)<typeof /.test(text)) await expand(path, text);
  }
}
