/** `#platform` outside Node. Values are printed by a port of Node's own code, so that they read the same. */
import util from 'node-inspect-extracted';

export const { format, inspect } = util;

export const tslabWriter = (): null => null;
