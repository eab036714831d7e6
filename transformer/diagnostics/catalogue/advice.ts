/** PW5xx. */
export const advice = {};
