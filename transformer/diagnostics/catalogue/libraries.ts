/** PW6xx. */
export const libraries = {};
