export * from './advice.js';
export * from './cache/index.js';
export * from './context.js';
export * from './decorators.js';
export * from './markers.js';
export * from './processors.js';
export type { SettingsFile, SettingsFileOptions, SettingsOptions } from './settings/options.js';
