/** `#typescript` outside Node. The host gives the compiler its files, and the types of all packages are among them. */
import TypeScript from 'typescript';

export const ts = TypeScript;

export const kernelTypes = (): { root: string; tslab: string } => ({
  root: '/node_modules/@types',
  tslab: '/node_modules/tslab/dist/main.d.ts',
});
