import type { Warnings } from '@golomb-codes/core/internal';
import { describeMethod } from '../../results/labels.js';
import type { Goal } from '../crossing-search.js';
import type { Experiment } from '../experiment.js';
import { COMPARISON_FORMAT, type CodeComparison } from './comparison.js';
import { rowOf, unevenness } from './rows.js';
import { hasEnded, laterOf, type ThresholdSearch } from './state.js';

export interface Layout {
  /** Whether the rows get more than a threshold. */
  describes: boolean;
  baseline?: number;
  labels?: readonly string[];
}

/** The searches of a comparison as they grow. Codes that are the same but for their names share one. */
export class Searches {
  private readonly byHash = new Map<string, ThresholdSearch>();
  readonly distinct: Experiment[];

  constructor(
    private readonly experiments: readonly Experiment[],
    readonly goal: Goal,
    private readonly layout: Layout,
    private readonly warnings: Warnings,
  ) {
    this.distinct = experiments.filter(
      ({ hash }, i) => experiments.findIndex((other) => other.hash === hash) === i,
    );
  }

  of({ hash }: Experiment): ThresholdSearch | undefined {
    return this.byHash.get(hash);
  }

  record(search: ThresholdSearch): void {
    const { hash } = search.result.code;
    this.byHash.set(hash, laterOf(this.byHash.get(hash), search));
  }

  open(): Experiment[] {
    return this.distinct.filter((experiment) => {
      const search = this.of(experiment);
      return !search || !hasEnded(search) || (this.layout.describes && !search.structure);
    });
  }

  comparison(): CodeComparison {
    const { experiments, layout } = this;
    const { baseline = 0, labels } = layout;
    const { fer, errors, precision, start } = this.goal;
    const rows = experiments.map((one, i) =>
      rowOf(one, labels?.[i], this.of(one), this.of(experiments[baseline])),
    );
    const results = this.distinct.flatMap((one) => this.of(one)?.result ?? []);
    const aboutCodes = experiments.flatMap(({ code, kIsLowerBound }, i) =>
      [...code.warnings, kIsLowerBound && 'its k is only a lower bound', rows[i].failure].flatMap(
        (warning) => (warning ? `${code.name}: ${warning}` : []),
      ),
    );
    const warnings = [
      ...this.warnings.list,
      ...unevenness(rows),
      ...aboutCodes,
      ...results.flatMap((result) => result.warnings ?? []),
    ];
    return {
      ...COMPARISON_FORMAT,
      fer,
      goal: { errors, precision: precision === Infinity ? null : precision, start },
      method: results.length > 0 ? describeMethod(results) : '',
      baseline,
      complete: this.open().length === 0,
      ...(warnings.length > 0 && { warnings }),
      rows,
      searches: [...this.byHash.values()],
    };
  }
}
