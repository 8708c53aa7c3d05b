/**
 * The scope that all cells share, and which of its values are current.
 *
 * A value is out of date if the cell that should have replaced it failed, or was cancelled after another had. So is
 * whatever was computed from it, for as long as that lasts. Such a value leaves the scope, so that any use of it fails
 * with the reason, and waits in `outdated`.
 */
import { OUTDATED, type CellFacts } from './messages.js';

export interface Variables {
  scope: Record<string, unknown>;
  outdated: Record<string, unknown>;
  /** A cell may use what was computed from the names that it is about to replace. */
  begin(cell: CellFacts): void;
  /** Notes that so many of the cell's steps have ended. `how` says why the others have not, as in "failed". */
  end(cell: CellFacts, steps: number, how: string): void;
  cancel(id: string): void;
}

const writesOf = (steps: CellFacts['steps']): string[] => steps.flatMap(({ writes }) => writes);

export function createVariables(): Variables {
  /** The cell that gave each name its value. */
  const origins = new Map<string, CellFacts>();
  /** For each name that should have got a new value, why it has not. */
  const missed = new Map<string, string>();
  /** For each name that is out of the scope, the missed name that is the cause. */
  const causes = new Map<string, string>();
  const outdated: Record<string, unknown> = {};

  function explain(name: string): string {
    const cause = causes.get(name);
    if (cause === undefined)
      return `${name} has no value, because the cell that declares it has not got that far`;
    if (!Object.hasOwn(outdated, name)) return `${name} has no value, because ${missed.get(cause)}`;
    const through = cause === name ? '' : `it was computed from ${cause}, and `;
    return (
      `${name} is out of date, because ${through}${missed.get(cause)}. ` +
      `Run that cell again, or take the earlier value as \`${OUTDATED}.${name}\``
    );
  }
  const absent = new Proxy(Object.create(null), {
    get(_, name) {
      throw new ReferenceError(explain(String(name)));
    },
  });
  const scope: Record<string, unknown> = Object.create(absent);

  /** Brings every value back, but for those that have been replaced meanwhile. */
  function restore(): void {
    for (const name of causes.keys()) {
      if (Object.hasOwn(scope, name)) {
        missed.delete(name);
        origins.delete(name);
      } else if (Object.hasOwn(outdated, name)) scope[name] = outdated[name];
      delete outdated[name];
    }
    causes.clear();
  }

  /** Takes out the missed names, and all that was computed from those of them that are not `beingReplaced`. */
  function withdraw(beingReplaced: string[] = []): void {
    for (const name of missed.keys()) causes.set(name, name);
    // The loop also visits the entries that it adds.
    for (const [input, cause] of causes) {
      if (beingReplaced.includes(input)) continue;
      for (const [name, { reads }] of origins)
        if (!causes.has(name) && reads.includes(input)) causes.set(name, cause);
    }
    for (const name of causes.keys()) {
      if (Object.hasOwn(scope, name)) outdated[name] = scope[name];
      delete scope[name];
    }
  }

  return {
    scope,
    outdated,
    begin(cell) {
      restore();
      withdraw(writesOf(cell.steps));
    },
    end(cell, steps, how) {
      restore();
      for (const name of writesOf(cell.steps.slice(0, steps))) origins.set(name, cell);
      for (const name of writesOf(cell.steps.slice(steps)))
        missed.set(name, `${cell.label} ${how} before it set ${name}`);
      withdraw();
    },
    cancel(id) {
      restore();
      for (const [name, cell] of origins)
        if (cell.id === id)
          missed.set(name, `the cell that sets ${name} was cancelled when an earlier one stopped`);
      withdraw();
    },
  };
}
