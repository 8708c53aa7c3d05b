// The oldest and the newest Node that users are promised, each with an npm. micromamba fetches them from conda-forge, once.
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from '../scripts/workspace.js';
import { succeed } from './samples.js';

/** Without the variables of the npm that runs the tests. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(config_(local_prefix|prefix|global_prefix|globalconfig)|package_|command|lifecycle|execpath|node_)|NX_|VITEST)/.test(
        name,
      ),
  ),
);

/** Without Node's headers the optional `gl` fails to build at once, which an install has to survive. */
export const WITHOUT_GL = {
  npm_config_build_from_source: 'gl',
  npm_config_nodedir: join(root, 'no-headers'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

class Toolchain {
  constructor(nodeVersion, npmVersion) {
    this.nodeVersion = nodeVersion;
    this.npmVersion = npmVersion;
    this.name = `Node ${nodeVersion} with npm ${npmVersion}`;
    this.prefix = join(root, 'node_modules/.cache', `node-${nodeVersion}`);
    this.env = {
      ...userEnvironment,
      PATH: join(this.prefix, 'bin') + delimiter + process.env.PATH,
      ...WITHOUT_GL,
    };
  }

  /** Runs `node`, `npm` or any other program, with this Node first on the PATH. */
  run(cwd, [program, ...args], env = {}) {
    return succeed(program, args, { cwd, env: { ...this.env, ...env } });
  }

  /** Runs a command of an installed package, and never fetches one. */
  npx(cwd, args) {
    return this.run(cwd, ['npm', 'exec', '--no', '--', ...args]);
  }

  async has(program, version) {
    const output = await this.run(root, [program, '--version']);
    return output.replace(/^v/, '').startsWith(`${version}.`);
  }

  async install() {
    if (!existsSync(join(this.prefix, 'bin/node'))) {
      const from = ['--override-channels', '--channel', 'conda-forge'];
      await succeed('micromamba', [
        'create',
        '--yes',
        '--prefix',
        this.prefix,
        ...from,
        `nodejs=${this.nodeVersion}`,
      ]);
    }
    if (!(await this.has('npm', this.npmVersion)))
      await this.run(root, ['npm', 'install', '--global', '--prefix', this.prefix, `npm@${this.npmVersion}`]);
    if (!(await this.has('node', this.nodeVersion)) || !(await this.has('npm', this.npmVersion)))
      throw new Error(`${this.prefix} does not hold ${this.name}`);
  }

  /** A new project below the folder, with these packages. Those of the toolkit come from the registry, if one is given. */
  async project(parent, args, { registry, env } = {}) {
    const folder = mkdtempSync(join(parent, 'project-'));
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    if (registry) writeFileSync(join(folder, '.npmrc'), `@golomb-codes:registry=${registry}\n`);
    await this.run(folder, ['npm', 'install', ...args], env);
    return folder;
  }
}

export const OLDEST = new Toolchain('20.19', '10');
/** The newest line of Node that has long-term support. */
export const NEWEST = new Toolchain('26', '12');
