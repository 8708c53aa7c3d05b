// Drives a notebook in JupyterLite through the commands that its menus run.
/* global jupyterapp */
import { visit } from './browser.js';

export const command = (page, name) =>
  page.evaluate((id) => jupyterapp.commands.execute(id).then(() => {}), name);

export const cellsOf = (page) => page.evaluate(() => jupyterapp.shell.currentWidget.model.toJSON().cells);

export const waitForKernel = (page) => page.getByText('TypeScript | Idle').waitFor();

export async function openNotebook(browser, site, name) {
  const tab = await visit(browser, site, `notebooks/lab/index.html?path=notebooks/${name}`);
  await waitForKernel(tab.page);
  return tab;
}

/** Adds a cell at the end and runs it. Gives its outputs. */
export function runCell(page, source) {
  return page.evaluate(async (text) => {
    const { content, model } = jupyterapp.shell.currentWidget;
    model.sharedModel.addCell({ cell_type: 'code', source: text });
    content.activeCellIndex = model.cells.length - 1;
    content.deselectAll();
    await jupyterapp.commands.execute('notebook:run-cell').catch(() => {});
    return model.toJSON().cells.at(-1).outputs;
  }, source);
}

export const textOf = (outputs) =>
  outputs
    .map(({ text, data, traceback }) => [text ?? traceback?.join('\n') ?? data['text/plain']].flat().join(''))
    .join('\n');
