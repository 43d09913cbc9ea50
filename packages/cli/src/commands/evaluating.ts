import type { Commands } from "../command.js";

/** The commands whose start-up time matters most. The executable holds these and nothing else. */
export const evaluatingCommands: Commands = {};
