/** One frame of the code in view, an iteration at a time. */
import { html, nothing } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import { keyOf, sourceOf, TABLES } from '../experiment.js';
import type { Page } from '../page.js';
import { button, figure, optionFields, problem, setField, valueOf, type View } from '../parts.js';
import type { FrameView } from '../workers/frame.js';

function story({ step, wrongBits, failedChecks, converged }: FrameView): string {
  const when = step === 0 ? 'From the channel' : `After iteration ${step}`;
  const state = `${when}, wrong or undecided bits: ${wrongBits[step]}. Checks that fail: ${failedChecks}.`;
  if (step < wrongBits.length - 1) return state;
  if (!converged) return `${state} The decoder gives up.`;
  return `${state} ${wrongBits[step] === 0 ? 'The frame is decoded.' : 'It has settled on another codeword.'}`;
}

function stepper(page: Page, view: FrameView): View {
  const last = view.wrongBits.length - 1;
  const step = Math.min(last, Number(page.experiment.frame.step ?? 0));
  const goTo = (to: number | string): void => page.change(({ frame }) => setField(frame, 'step', String(to)));
  const nextFrame = (): void =>
    page.change(({ frame }) =>
      Object.assign(frame, { index: String(Number(frame.index ?? 0) + 1), step: '0' }),
    );
  return html`<div class="actions">
      ${button('Back', () => goTo(step - 1), step === 0)}
      ${button('Next iteration', () => goTo(step + 1), step === last, 'main')}
      <input
        type="range"
        aria-label="Iteration"
        min="0"
        max=${last}
        .value=${live(String(step))}
        @input=${(event: Event) => goTo(valueOf(event))}
      />
      ${button('Another frame', nextFrame)}
    </div>
    <p role="status">${story(view)}</p>
    ${figure('frame', { svg: view.llrs, caption: 'What the decoder believes of each bit. The all-zero word was sent, so above the line is right. The axis ends at ±16.' })}
    ${view.wrongSet ? figure('errors', { svg: view.wrongSet, caption: 'The bits that are wrong, with their checks.' }) : nothing}`;
}

export function frameSection(page: Page): View {
  const { experiment, desk, width } = page;
  const source = sourceOf(experiment.code, experiment);
  const { value, error, isBusy } = desk.answer('frame', {
    source,
    key: keyOf(source),
    fields: { ...experiment.frame },
    width,
  });
  const set = (name: string, text: string): void =>
    page.change(({ frame }) => {
      setField(frame, name, text);
      delete frame.step;
    });
  return html`<section id="decode" aria-labelledby="decode-title">
    <h2 id="decode-title">Step through a frame</h2>
    <p class="note">This is <code>${experiment.code.code}</code>, with BPSK in Gaussian noise.</p>
    <div class="fields">
      ${optionFields(TABLES.frame, ['ebn0', 'index', 'algorithm', 'schedule'], experiment.frame, set)}
    </div>
    ${problem(error)}
    <div aria-busy=${isBusy}>${value ? stepper(page, value) : nothing}</div>
  </section>`;
}
