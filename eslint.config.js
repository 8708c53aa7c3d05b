import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Which packages each package may import. The command line may import any. */
const mayImport = {
  core: [],
  plots: ['core'],
  analysis: ['core'],
  decoder: ['core'],
  storage: ['core', 'analysis'],
  simulation: ['core', 'decoder', 'analysis'],
  notebook: ['core', 'plots'],
  claims: ['core', 'simulation', 'plots'],
  'paper-repro': ['core', 'analysis', 'decoder', 'simulation', 'storage', 'plots', 'claims'],
  cli: ['core', 'analysis', 'decoder', 'simulation', 'storage', 'plots', 'claims', 'paper-repro'],
  site: ['core', 'analysis', 'decoder', 'simulation', 'plots', 'notebook', 'claims', 'paper-repro'],
};

/** Forms that save a line and cost the reader a second look. */
const DENSE = [
  "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']",
  ':not(ExpressionStatement, ForStatement, ArrowFunctionExpression, SequenceExpression) > AssignmentExpression',
  ':not(ForStatement) > SequenceExpression',
  ":not(ExpressionStatement) > UnaryExpression[operator='void']",
  'ConditionalExpression > ConditionalExpression > ConditionalExpression',
  "MemberExpression[property.name='size'][object.callee.property.name=/^(add|set)$/]",
];

export default defineConfig(
  { ignores: ['**/dist', '**/generated', '.nx', '.venv', '.jupyter', 'report', 'site', 'scratch'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_$' }],
    },
  },
  {
    files: ['packages/**', 'paper-repro/**'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          allowCircularSelfDependency: true,
          allow: [
            '.*/scripts/(browsers|workspace).js',
            '.*/native/build.js',
            '.*/test/(counts|manual|shuffle).js',
            '.*/assembly/kernels/.*',
          ],
          checkDynamicDependenciesExceptions: ['@golomb-codes/.*'],
          depConstraints: Object.entries(mayImport).map(([name, allowed]) => ({
            sourceTag: name,
            onlyDependOnLibsWithTags: allowed,
          })),
        },
      ],
    },
  },
  {
    files: ['**/src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        ...DENSE.map((selector) => ({ selector, message: 'Write this in plain statements.' })),
      ],
    },
  },
  // Such an interface gives a name and a doc comment to a table of options.
  {
    rules: {
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
    },
  },
  // AssemblyScript has 64-bit integer literals.
  { files: ['**/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  {
    // These packages run in a browser. What needs Node stays under src/node, and is reached by a conditional import.
    files: [
      'packages/{core,analysis,decoder,simulation,plots,claims,site}/src/**/*.ts',
      'packages/notebook/src/{kernel,views}/**/*.ts',
      'paper-repro/src/**/*.ts',
    ],
    ignores: ['**/src/**/node/**', '**/kernel/start.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { paths: builtinModules, patterns: ['node:*', '**/node', '**/browser/platform.js'] },
      ],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
    },
  },
);
