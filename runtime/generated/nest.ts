// What compiled code calls inside a NestJS application.
export { madeByNest } from '../nest/hook.js';
export { nestModule } from '../nest/module.js';
