/** Takes a cell through the type check and the compiler to the process that runs it. */
import { nextTurn } from '@golomb-codes/core/internal';
import {
  KEPT,
  OUTDATED,
  type CellFacts,
  type Command,
  type Ending,
  type Event,
  type Output,
} from './cells/messages.js';
import { explain, failure, scriptName, type Cell, type Failure } from './errors.js';
import type { Checker } from './language/checker.js';
import { compileCell } from './language/compile.js';
import { directivesOf } from './language/syntax.js';

export interface CellProcess {
  send(command: Command): void;
  /** It ends its runs, and then itself. So it does if the kernel is killed. */
  close(): void;
}

/** `onExit` hears how it ended, as in "with status 3", after its last event. */
type StartCells = (onEvent: (event: Event) => void, onExit: (how: string) => void) => CellProcess;

export interface Execution extends Pick<CellFacts, 'id' | 'label'> {
  source: string;
  /** Gets the cell's outputs, and those of its timers until the next cell begins. */
  onOutput(output: Output): void;
}

export interface Executor {
  /** Runs one cell at a time, and gives the reason if it fails. */
  execute(execution: Execution): Promise<Failure | undefined>;
  /** Notes that a cell which was asked for will not run. */
  cancel(id: string): void;
  interrupt(): void;
  close(): void;
}

const interruption = (text = ''): Failure =>
  failure('Interrupted', text, `Interrupted${text && `. ${text}`}`);

/** Lets in an interrupt that came while the kernel was computing. Node reads signals between two such turns. */
async function receiveInterrupts(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/** With `checksLoops`, a cell's loops look for an interrupt themselves. */
export function createExecutor(
  checker: Checker,
  startCellProcess: StartCells,
  checksLoops = false,
): Executor {
  const cells: Cell[] = [];
  const names = new Set<string>();
  const modules = new Map<string, string>();
  let onOutput: Execution['onOutput'] = () => {};
  let onEnd: ((ending: Ending | string) => void) | undefined;
  let wasInterrupted = false;
  let child: CellProcess | undefined = start();

  const warn = (text: string): void =>
    onOutput({ type: 'stream', content: { name: 'stderr', text: `${text}\n` } });

  function onEvent(event: Event): void {
    if (event.type === 'end') onEnd?.(event.ending);
    else if (event.type === 'stray')
      warn(`${event.kind}: ${explain(event.error, cells).traceback.join('\n')}`);
    else onOutput(event);
  }

  function onExit(how: string): void {
    const text = `the process that runs the cells ended ${how}, and the variables are lost. Run the cells again`;
    child = undefined;
    if (onEnd) onEnd(text);
    else if (names.size > 0) warn(`Error: ${text}`);
  }

  function start(): CellProcess {
    names.clear();
    checker.clear();
    checker.declare(`declare const ${OUTDATED}: Record<string, any>;`);
    const started = startCellProcess(onEvent, onExit);
    for (const [name, source] of modules) started.send({ type: 'module', name, source });
    return started;
  }

  function failureOf(ending: Ending | string, cell: Cell): Failure | undefined {
    if (typeof ending === 'string') return failure('Error', ending);
    if (ending.how === 'failed')
      return explain(ending.error, cells, { cell, line: cell.steps[ending.step]?.line ?? 1 });
    // The cells after an interrupt must not run, even if this one was too quick for it.
    if (ending.how === 'ok') return wasInterrupted ? interruption() : undefined;
    if (!ending.kept) return interruption();
    const isCounts = ending.kept === 'counts';
    checker.declare(
      `declare let ${KEPT}: ${isCounts ? "import('@golomb-codes/simulation').SimulationResult" : 'any'};`,
    );
    names.add(KEPT);
    return interruption(`${isCounts ? 'These counts are' : 'The result so far is'} kept in \`${KEPT}\`.`);
  }

  async function run({ id, label, source }: Execution, runner: CellProcess): Promise<Failure | undefined> {
    const typeErrors = checker.check(source).join('\n');
    const cell = { ...compileCell(source, names, checksLoops), label, source };
    const facts = { id, label, steps: cell.steps, reads: cell.reads };
    if (!typeErrors) for (const name of cell.declares) names.add(name);
    await receiveInterrupts();
    if (typeErrors || wasInterrupted) {
      runner.send({ type: 'refuse', cell: facts });
      return typeErrors ? failure('CompileError', typeErrors, typeErrors) : interruption();
    }
    if (runner !== child)
      return failure('Error', 'the process that runs the cells has ended. Run them again');

    runner.send({ type: 'run', cell: facts, script: cell.script, scriptName: scriptName(cells.length) });
    cells.push(cell);
    const ending = await new Promise<Ending | string>((resolve) => (onEnd = resolve));
    onEnd = undefined;
    return failureOf(ending, cell);
  }

  return {
    async execute(execution) {
      const { source } = execution;
      onOutput = execution.onOutput;
      wasInterrupted = false;
      child ??= start();
      const { module, isForBrowser } = directivesOf(source);
      // As in tslab, a module is only registered, even with errors, and a cell for the browser is passed over.
      if (!module) return isForBrowser ? undefined : run(execution, child);
      checker.addModule(module, source).forEach(warn);
      modules.set(module, source);
      child.send({ type: 'module', name: module, source });
      return undefined;
    },
    cancel: (id) => child?.send({ type: 'cancel', id }),
    interrupt() {
      wasInterrupted = true;
      child?.send({ type: 'interrupt' });
    },
    close: () => child?.close(),
  };
}
