/** The licences of the libraries in a bundle. Vite's own list leaves out those of workers. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Plugin } from 'vite';

/** The licence files that cover a module: its package's, or the list beside a module that the toolkit has bundled. */
function licenceFilesOf(module: string): [name: string, path: string][] {
  const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(module) ?? [];
  if (folder && existsSync(folder))
    return readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => [name, join(folder, file)]);
  const list = module.replace(/\.js$/, '.licences.txt');
  return list !== module && existsSync(list) ? [[basename(module), list]] : [];
}

/** Each bundle of a build takes a `plugin()`, and `text()` then has the licences of them all. */
export function licences(): { plugin(): Plugin; text(): string } {
  const names = new Map<string, string>();
  return {
    plugin: () => ({
      name: 'licences',
      generateBundle(_, bundle) {
        const modules = Object.values(bundle).flatMap((file) =>
          file.type === 'chunk' ? file.moduleIds : [],
        );
        for (const [name, path] of modules.flatMap((id) => licenceFilesOf(id.replaceAll('\\', '/'))))
          names.set(path, name);
      },
    }),
    text: () =>
      [...names]
        .sort()
        .map(([path, name]) => `==== ${name}\n\n${readFileSync(path, 'utf8')}`)
        .join('\n\n'),
  };
}
