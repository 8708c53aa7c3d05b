// JupyterLite loads a prebuilt extension as a container of webpack's module federation, which has these two functions.
// The kernel takes only two modules from the host, and so does without webpack and JupyterLab's builder.
// This file, and the patch of the interrupt in src/notebooks/extension.ts, depend on JupyterLite's version, which is pinned.
(() => {
  let scope;
  async function shared(name) {
    const factory = await Object.values(scope[name])[0].get();
    return factory();
  }
  globalThis._JUPYTERLAB ??= {};
  globalThis._JUPYTERLAB['@golomb-codes/kernel'] = {
    init(shareScope) {
      scope = shareScope;
    },
    async get() {
      const { pluginFor } = await import('./extension.js');
      const plugin = pluginFor(await shared('@jupyterlite/services'), await shared('@lumino/signaling'));
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
