/** The descriptors of the two pipes, in the process that runs the cells. Each message is one line of JSON. */
export const EVENT_PIPE = 3;
export const COMMAND_PIPE = 4;
