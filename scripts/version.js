// Usage: version.js VERSION, such as 0.2.0, minor or patch. Gives the whole toolkit that version through `nx release`,
// and commits and tags it. Pushing the tag starts the release workflow.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { releaseVersion } from 'nx/release';
import { npm, published, readManifest, root } from './workspace.js';

/** Files that state the version and are no package of Nx's, each with the text before it. */
const STATEMENTS = {
  'package.json': '"version": "',
  'CITATION.cff': '\nversion: ',
  'packages/simulation/src/results/result.ts': "'golomb-codes ",
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function git(...args) {
  const { status, stdout, stderr } = spawnSync('git', args, { cwd: root, encoding: 'utf8' });
  if (status !== 0) refuse(`git ${args.join(' ')} failed: ${stderr}`);
  return stdout.trim();
}

function replaceIn(name, from, to) {
  const path = join(root, name);
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
}

/** The web address of the remote `origin`, without any user name or token in it. */
function homeOfRepository() {
  const remote = git('config', '--default', '', 'remote.origin.url');
  const [, host, path] =
    /^(?:https:\/\/(?:[^/]*@)?|git@)([\w.-]+)[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(remote) ?? [];
  if (!host)
    refuse('The packages must name their repository, so the remote `origin` must be its address on GitHub.');
  return `https://${host}/${path}`;
}

/** npm shows these links, and its provenance requires the repository to be the one that publishes. */
function nameRepository(home) {
  for (const { folder, manifest } of published()) {
    const directory = relative(root, folder).replaceAll('\\', '/');
    const links = {
      homepage: `${home}#readme`,
      bugs: `${home}/issues`,
      repository: { type: 'git', url: `git+${home}.git`, directory },
    };
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify({ ...manifest, ...links }, null, 2)}\n`);
  }
}

const [specifier] = process.argv.slice(2);
if (!/^(major|minor|patch|\d+\.\d+\.\d+)$/.test(specifier))
  refuse('Give a version, as in `npm run release:version -- 0.2.0`, or major, minor or patch.');
if (git('status', '--porcelain')) refuse('Commit your changes first, so that the tag names what was tested.');
const home = homeOfRepository();
const earlier = readManifest(root).version;

const { workspaceVersion: version } = await releaseVersion({
  specifier,
  stageChanges: false,
  firstRelease: true,
});
for (const [name, before] of Object.entries(STATEMENTS)) replaceIn(name, before + earlier, before + version);
replaceIn('CHANGELOG.md', /^## Next release$/m, `## ${version}`);
nameRepository(home);
npm(['install', '--package-lock-only', '--ignore-scripts'], { cwd: root });
git('commit', '--all', '--message', `Release ${version}`);
git('tag', '--annotate', '--message', `Release ${version}`, `v${version}`);
console.log(`Tagged v${version}. \`git push --follow-tags\` publishes it.`);
