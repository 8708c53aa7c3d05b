/** The race of several codes or decoders, and its curves. */
import { ALGORITHM } from '@golomb-codes/decoder/internal';
import type { ChannelName } from '@golomb-codes/simulation';
import { CHANNELS, levelField, LEVELS } from '@golomb-codes/simulation/internal';
import { html, nothing } from 'lit-html';
import { repeat } from 'lit-html/directives/repeat.js';
import { Desk } from '../desk.js';
import { drawingView } from '../drawing.js';
import { fieldsIn, sourceOf, TABLES, type Experiment, type Fields } from '../experiment.js';
import type { Page } from '../page.js';
import { button, download, optionFields, problem, selectField, setField, type View } from '../parts.js';
import { Race, type Entry, type Result } from '../race.js';
import { workerTrack } from '../track.js';
import { laneView } from './lane.js';

/** A race that a link or an edit has started runs for this long. Only a button starts one without a limit. */
const UNASKED_SECONDS = 30;
/** Drawing takes time from the decoders and leaves garbage, both in proportion to the points. */
const REDRAW_MILLISECONDS = { least: 400, forEachPoint: 25 };

const DEVICE_NAMES = { cpu: 'CPU', gpu: 'GPU', webgpu: 'GPU by WebGPU', webgl2: 'GPU by WebGL2' };
const FIRST_OPTIONS = ['errors', 'channel', 'device', ...Object.keys(LEVELS)];
const OTHER_OPTIONS = Object.keys(TABLES.race).filter((name) => !FIRST_OPTIONS.includes(name));

const levelsOf = ({ channel = 'awgn' }: Fields): string =>
  Object.hasOwn(CHANNELS, channel) ? levelField({ channel: channel as ChannelName }) : 'ebn0';

/** The form keeps both kinds of level, and a run gets the one that its channel takes. */
function entriesOf(experiment: Experiment): Entry[] {
  const race = fieldsIn(experiment.race, TABLES.race);
  for (const name of Object.keys(LEVELS)) if (name !== levelsOf(race)) delete race[name];
  return experiment.entrants.map((fields) => ({
    source: sourceOf(fields, experiment),
    decoder: fieldsIn(fields, ALGORITHM),
    race,
  }));
}

/** The lists of failed frames are most of a result, and no part of its curve. */
const withoutFailures = (result: Result): Result => ({
  ...result,
  points: result.points.map((point) => ({ ...point, failures: [] })),
});

function statusOf(race: Race): string {
  if (race.lanes.length === 0) return 'Add a code to the race.';
  if (race.playing) return 'Running.';
  if (race.isFinished) return race.hasFailure ? 'Not every entrant could run.' : 'Finished.';
  return race.isOutOfTime
    ? `Paused after ${UNASKED_SECONDS} s. The counts are kept.`
    : 'Stopped. The counts are kept.';
}

function deviceNote({ lanes }: Race): View {
  const ran = lanes.flatMap(({ entry, result }) => ((entry.race.device ?? 'cpu') !== 'cpu' && result) || []);
  if (ran.some(({ backend }) => backend !== 'gpu'))
    return html`<p class="warning" id="device">This browser offers no such GPU, so the CPU decodes.</p>`;
  if (ran.some(({ device }) => device.endsWith('(software)')))
    return html`<p class="warning" id="device">
      This GPU is software that runs on the CPU. Its speed says nothing about a graphics card.
    </p>`;
  return nothing;
}

/** Returns the function that draws the section. The race follows the experiment. */
export function raceSection(page: Page): () => View {
  const desk = new Desk(page.redraw, true);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let drawn: (Result | undefined)[] = [];
  let hasPoints = false;
  const race = new Race(workerTrack(), () => {
    const points = drawn.reduce((sum, result) => sum + (result?.points.length ?? 0), 0);
    const { least, forEachPoint } = REDRAW_MILLISECONDS;
    if (!race.playing || !hasPoints) showCounts();
    else timer ??= setTimeout(showCounts, Math.max(least, forEachPoint * points));
  });

  function showCounts(): void {
    clearTimeout(timer);
    timer = undefined;
    drawn = race.lanes.map(({ result }) => result && withoutFailures(result));
    page.redraw();
  }

  function save(format: 'svg' | 'tex'): void {
    const results = race.lanes.map(({ result }) => result ?? null);
    desk
      .ask((questions) => questions.curvesFile({ results, format }))
      .then(
        (text) =>
          download(`curves.${format}`, text, format === 'svg' ? 'image/svg+xml' : 'application/x-tex'),
        (error: Error) => page.notify(error.message),
      );
  }

  const set = (name: string, text: string): void =>
    page.change((experiment) => setField(experiment.race, name, text));

  return () => {
    const { experiment, width } = page;
    if (race.enter(entriesOf(experiment))) void race.start(UNASKED_SECONDS);
    const curves = desk.answer('curves', {
      results: drawn.map((result) => result ?? null),
      withLimit: hasPoints,
      width,
    });
    if (curves.value?.hasPoints && !hasPoints) page.redraw();
    hasPoints = curves.value?.hasPoints ?? false;
    const fields = (names: string[]): View[] => optionFields(TABLES.race, names, experiment.race, set);
    return html`<section id="race" aria-labelledby="race-title">
      <h2 id="race-title">Race codes and decoders</h2>
      <div class="fields">
        ${fields([levelsOf(experiment.race), 'errors', 'channel'])}
        ${selectField('Device', DEVICE_NAMES, experiment.race.device ?? 'cpu', (device) => set('device', device))}
      </div>
      <details>
        <summary>More about the link and the stop</summary>
        <div class="fields">${fields(OTHER_OPTIONS)}</div>
      </details>
      <div class="actions">
        ${button(race.playing ? 'Stop' : 'Continue', () => (race.playing ? race.stop() : race.resume()), race.isFinished && !race.hasFailure, 'main')}
        <span role="status">${statusOf(race)}</span>
      </div>
      ${deviceNote(race)} ${problem(curves.error)}
      <figure id="curves" data-has-points=${hasPoints}>
        ${drawingView(curves.value?.svg, 'Frame error rates. Each entrant below has them as a table.')}
        <figcaption>
          The bars are exact 95% intervals.
          ${curves.value?.hasLimit ? 'No code of that size can lie to the left of a dotted line.' : 'Limits are drawn for BPSK and QPSK in Gaussian noise.'}
          ${button('SVG', () => save('svg'), !hasPoints, 'link')}
          ${button('pgfplots', () => save('tex'), !hasPoints, 'link')}
        </figcaption>
      </figure>
      <ol class="lanes">
        ${repeat(
          experiment.entrants,
          (entrant) => entrant,
          (_, place) => laneView(page, race.lanes[place], place, race.playing === race.lanes[place]),
        )}
      </ol>
    </section>`;
  };
}
