// Compiles the package in the current folder: its AssemblyScript, TypeScript and C++, as far as it has them.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from './bundle.js';
import { writeOptionTypes } from './option-types.js';
import { binOf, node, readManifest } from './workspace.js';

/**
 * Turns assembly/NAME/index.ts into src/generated/NAME.ts, which exports the module's bytes. Bytes in a
 * source file load the same way in Node, in a notebook and through any bundler. An optional
 * assembly/NAME/generate.js first writes the source files that are produced mechanically.
 */
async function compileAssembly(name) {
  const { default: asc } = await import('assemblyscript/asc');
  const generator = resolve('assembly', name, 'generate.js');
  if (existsSync(generator)) await import(pathToFileURL(generator).href);

  let binary;
  // Inlining every small function lets the kernels use named helpers at no cost.
  const { default: binaryen } = await import('assemblyscript/binaryen');
  binaryen.setAlwaysInlineMaxSize(140);
  // Warning 112 is about vectors that cross into JavaScript, and none does.
  const flags =
    '-O3 --noAssert --runtime stub --importMemory --zeroFilledMemory --use abort= --enable simd --disableWarning 112'.split(
      ' ',
    );
  const { error } = await asc.main([`assembly/${name}/index.ts`, '--outFile', 'out.wasm', ...flags], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) process.exit(1);
  mkdirSync('src/generated', { recursive: true });
  writeFileSync(
    `src/generated/${name}.ts`,
    `/** The WebAssembly module compiled from assembly/${name}. */\n` +
      `export const wasmBytes = (): Uint8Array =>\n` +
      `  Uint8Array.from(atob('${Buffer.from(binary).toString('base64')}'), (c) => c.charCodeAt(0));\n`,
  );
}

/** Points declarations at the Node form of each `#import`, since TypeScript's older ways of resolving know no such names. */
function resolveImportsInTypes() {
  const { imports } = readManifest('.');
  for (const name of readdirSync('dist', { recursive: true }).filter((path) => path.endsWith('.d.ts'))) {
    const path = join('dist', name);
    const target = (id) => `./${relative(dirname(path), imports[id].node).replaceAll(sep, '/')}`;
    const text = readFileSync(path, 'utf8');
    if (text.includes("from '#")) writeFileSync(path, text.replace(/(?<=from ')#[\w-]+/g, target));
  }
}

rmSync('dist', { recursive: true, force: true });
if (existsSync('assembly')) for (const name of readdirSync('assembly')) await compileAssembly(name);
node([binOf('typescript', 'tsc')]);
if (existsSync('src/bundled')) for (const name of readdirSync('src/bundled')) await bundle(name);
await writeOptionTypes();
resolveImportsInTypes();
if (existsSync('native')) {
  const { compileNative } = await import(pathToFileURL(resolve('native/build.js')).href);
  const failure = await compileNative();
  if (failure) console.error(`${failure}\nThe decoder will run on wasm, which gives the same counts.`);
}
