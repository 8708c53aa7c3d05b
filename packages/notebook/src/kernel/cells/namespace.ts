/** What `import` gives for a module. All that a CommonJS module exports is also its default export. */
export function namespaceOf(exported: unknown): Record<string, unknown> {
  const module = Object(exported);
  return module[Symbol.toStringTag] === 'Module' || module.__esModule
    ? module
    : { ...module, default: module };
}
