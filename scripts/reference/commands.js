// The page on the commands, from the definitions that also give their --help.
import { slug } from 'github-slugger';
// Packages' tests import other scripts, so Nx would take this import for a circle among the packages.
// nx-ignore-next-line
import { CONVENTIONS, createProgram } from '../../packages/cli/dist/program.js';

/** Options that many commands have under these headings stand once, at the end. */
const SHARED = ['Reading a matrix file', 'Changing the code, whose columns count from 0', 'Link', 'Decoder'];

const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

/** A text of the help as Markdown, with its flags set as code. */
function markdownOf(text) {
  return text.replace(/[<>*_|$]/g, '\\$&').replace(/--[a-z][\w-]*(=\S+\w)?/g, '`$&`');
}

function table(kind, rows) {
  const lines = rows.map(([name, text]) => `| \`${name.replaceAll('|', '\\|')}\` | ${markdownOf(text)} |`);
  return [`| ${kind} | Meaning |`, '| --- | --- |', ...lines].join('\n');
}

/** The tables of a command's options, by their headings. */
function optionTables(command) {
  const groups = new Map();
  for (const { flags, description, helpGroupHeading = 'Options:', hidden, mandatory } of command.options) {
    if (hidden || flags === '--json') continue;
    const heading = helpGroupHeading.replace(/:$/, '');
    groups.set(heading, [
      ...(groups.get(heading) ?? []),
      [flags, description + (mandatory ? ' (required)' : '')],
    ]);
  }
  return new Map([...groups].map(([heading, rows]) => [heading, table('Option', rows)]));
}

function sectionOf(command, shared) {
  const tables = [...optionTables(command)];
  const isShared = ([heading, text]) => shared.get(heading) === text;
  const links = tables.filter(isShared).map(([heading]) => `[${heading}](#${slug(heading)})`);
  const args = command.registeredArguments.map((argument) => [argument.name(), argument.description]);
  return [
    `## golomb ${command.name()}`,
    markdownOf(sentence(command.description())),
    `\`\`\`text\ngolomb ${command.name()} ${command.usage()}\n\`\`\``,
    args.length > 0 && table('Argument', args),
    ...tables
      .filter((entry) => !isShared(entry))
      .map(([heading, text]) => (heading === 'Options' ? text : `**${heading}**\n\n${text}`)),
    links.length > 0 && `It also takes these shared options: ${links.join('; ')}.`,
  ];
}

export async function commandsPage() {
  const { commands } = await createProgram(() => true);
  const all = optionTables(commands.find((command) => command.name() === 'simulate'));
  const shared = new Map(SHARED.map((heading) => [heading, all.get(heading)]));
  const summaries = commands.map(
    (command) => `- [\`${command.name()}\`](#golomb-${command.name()}): ${markdownOf(command.description())}`,
  );
  const blocks = [
    '# Commands',
    summaries.join('\n'),
    markdownOf(CONVENTIONS.join(' ')),
    ...commands.flatMap((command) => sectionOf(command, shared)),
    '## Shared options',
    ...[...shared].map(([heading, text]) => `### ${heading}\n\n${text}`),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
