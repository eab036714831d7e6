import * as assert from 'uvu/assert';

/** Checks the result of `npm start`, wherever it ran. */
export function assertMainJob({ status, output }) {
  assert.is(status, 0, output);
  const [, selfCall, refused, fixed] = output.split(/^\d\. .*\n\n.*\n/m);
  assert.is(
    selfCall.trim(),
    [
      '2024-03-01: Ada, Grace (loads so far: 1)',
      '2024-03-01: Ada, Grace (loads so far: 1)',
      '2024-03-01: Ada, Grace (loads so far: 1)',
      '2025-06-16: Linus (loads so far: 2)',
    ].join('\n'),
  );
  assert.match(refused, /^security\.ts:\d+:\d+ - error PW301 early-bean: 'userService'/);
  assert.match(refused, /needed by authRealm.*\n.*needed by securityManager.*\n.*needed by securityFilter/);
  assert.match(refused, 'help: inject Lazy<UserService> in authRealm');
  assert.is(
    fixed.trim(),
    [
      'ada: welcome (loads so far: 1)',
      'ada: welcome (loads so far: 1)',
      'bob: forbidden (loads so far: 2)',
      'ada: welcome (loads so far: 2)',
    ].join('\n'),
  );
}
