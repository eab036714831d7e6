/** PW1xx. */
export const input = {};
