/** The colour, marker and line that a user chooses for a curve. */
import { describe, requireChoice } from '@golomb-codes/core/internal';
import { rgba } from './document.js';
import { refuse } from './figure.js';
import { MARKER_NAMES, type MarkerName } from './markers.js';
import { seriesStyle, type DASHES } from './style.js';

/** What is not given follows from the curve's `style` and `series`. */
export interface CurveStyle {
  /** A colour of CSS, such as `black` or `#d55e00`. */
  color?: string;
  /** A shape such as `circle`, `square-open` or `triangle-up`, or `none`. */
  marker?: string;
  /** `solid`, `dashed`, `long-dashed`, `dash-dotted`, `dotted`, or `none` for no line. */
  dash?: string;
}

/** How a curve is drawn. Without a marker or a dash it has no markers or no line. */
export interface Look {
  color: string;
  marker?: MarkerName;
  isOpen: boolean;
  dash?: keyof typeof DASHES;
}

const LINES = {
  solid: 'solid',
  dashed: 'dash',
  'long-dashed': 'longdash',
  'dash-dotted': 'dashdot',
  dotted: 'dot',
  none: undefined,
} as const;

export const DASH_NAMES = Object.keys(LINES) as (keyof typeof LINES)[];

/** In hexadecimal, which every format can take as it is. */
function colorOf(color: string, label: string): string {
  const [red, green, blue, alpha] =
    typeof color === 'string' && /^[\w#(),.% ]+$/.test(color) ? rgba(color) : [];
  const isBlack = /^(black|#0+(ff?)?|rgba?\([0, ]+1?\))$/i.test(color);
  // A text that is no colour comes back as black.
  if (
    alpha !== 255 ||
    ![red, green, blue].every((part) => part === (part & 255)) ||
    (red + green + blue === 0 && !isBlack)
  )
    refuse(
      `the colour of ${label} must be an opaque one of CSS, such as black or #d55e00, not ${describe(color)}`,
    );
  return `#${[red, green, blue].map((part) => part.toString(16).padStart(2, '0')).join('')}`;
}

function markerOf(marker: string, label: string): Pick<Look, 'marker' | 'isOpen'> {
  const shape = requireChoice(
    `the marker of ${label}, which may end in -open,`,
    String(marker).replace(/-open$/, ''),
    [...MARKER_NAMES, 'none'],
  );
  return { marker: shape === 'none' ? undefined : (shape as MarkerName), isOpen: shape !== marker };
}

/** The look of a series with the `usual` changes, and then the user's. */
export function lookOf(
  label: string,
  series: number,
  usual: Partial<Look>,
  { color, marker, dash }: CurveStyle = {},
): Look {
  const look: Look = {
    ...seriesStyle(series),
    isOpen: false,
    ...usual,
    ...(color !== undefined && { color: colorOf(color, label) }),
    ...(marker !== undefined && markerOf(marker, label)),
    ...(dash !== undefined && {
      dash: LINES[requireChoice(`the dash of ${label}`, dash as 'none', DASH_NAMES)],
    }),
  };
  if (!look.marker && !look.dash) refuse(`${label} has neither markers nor a line`);
  return look;
}

export const plotlySymbolOf = ({ marker = 'circle', isOpen }: Look): string =>
  isOpen ? `${marker}-open` : marker;
