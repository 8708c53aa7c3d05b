/** The live page. It keeps the experiment and its link in step, and draws the sections from it. */
import { DARK_THEME } from '@golomb-codes/plots';
import { html, nothing, render } from 'lit-html';
import { Desk } from './desk.js';
import type { Experiment } from './experiment.js';
import { openFile } from './files.js';
import { fromLink, toLink } from './link.js';
import type { Page } from './page.js';
import { button, type View } from './parts.js';
import { codeSection } from './sections/code.js';
import { frameSection } from './sections/frame.js';
import { raceSection } from './sections/race.js';
import { repairSection } from './sections/repair.js';

/** Browsers refuse a page that rewrites its URL too often. */
const LINK_MILLISECONDS = 300;
const LEAST_WIDTH = 240;
const WIDTH_STEP = 10;

const main = document.querySelector('main')!;
const noticeBoard = document.getElementById('notices')!;
const ruler = document.getElementById('width')!;

let { experiment, problems: notices } = fromLink(location.hash);
let isRedrawDue = false;
let linkTimer: ReturnType<typeof setTimeout> | undefined;

function writeLink(): void {
  clearTimeout(linkTimer);
  const { fragment, leftOut } = toLink(experiment);
  history.replaceState(null, '', `#${fragment}`);
  for (const name of leftOut) page.notify(`${name} is too large for a link. Send the file along with it.`);
}

function redraw(): void {
  if (isRedrawDue) return;
  isRedrawDue = true;
  queueMicrotask(() => {
    isRedrawDue = false;
    draw();
  });
}

let width = LEAST_WIDTH;
function measure(): void {
  width = Math.max(LEAST_WIDTH, WIDTH_STEP * Math.floor(ruler.clientWidth / WIDTH_STEP));
  redraw();
}

const page: Page = {
  get experiment(): Experiment {
    return experiment;
  },
  get width(): number {
    return width;
  },
  desk: new Desk(redraw),
  redraw,
  change(edit) {
    edit(experiment);
    clearTimeout(linkTimer);
    linkTimer = setTimeout(writeLink, LINK_MILLISECONDS);
    redraw();
  },
  notify(message) {
    if (!notices.includes(message)) notices = [...notices, message];
    redraw();
  },
};
const race = raceSection(page);

function notice(message: string): View {
  const dismiss = (): void => {
    notices = notices.filter((other) => other !== message);
    redraw();
  };
  return html`<p>${message} ${button('Dismiss', dismiss, false, 'link')}</p>`;
}

function draw(): void {
  render(notices.length > 0 ? notices.map(notice) : nothing, noticeBoard);
  // The race comes first, so that its workers start first.
  const raceView = race();
  render(html`${codeSection(page)}${raceView}${frameSection(page)}${repairSection(page)}`, main);
}

async function copyLink(): Promise<void> {
  writeLink();
  try {
    await navigator.clipboard.writeText(location.href);
    page.notify('The link is copied. It holds the whole experiment.');
  } catch {
    page.notify('The address bar has the link, which holds the whole experiment. Copy it from there.');
  }
}

document.head.append(Object.assign(document.createElement('style'), { textContent: DARK_THEME }));
document.getElementById('share')!.addEventListener('click', copyLink);
// The fragment holds the experiment, so a jump within the page must leave it alone.
for (const jump of document.querySelectorAll<HTMLElement>('[data-jump]')) {
  jump.addEventListener('click', () => {
    const heading = document.getElementById(`${jump.dataset.jump}-title`)!;
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
    heading.scrollIntoView();
  });
}
addEventListener('hashchange', () => {
  clearTimeout(linkTimer);
  const opened = fromLink(location.hash);
  experiment = { ...opened.experiment, files: new Map([...experiment.files, ...opened.experiment.files]) };
  notices = opened.problems;
  redraw();
});
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void openFile(page, event.dataTransfer.files[0]);
});
addEventListener('resize', measure);
measure();
