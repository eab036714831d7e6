import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** Starts the tsserver of a TypeScript in the project, as an editor does. */
export function startServer(project, typescript = 'node_modules/typescript') {
  const server = project.path(`${typescript}/lib/tsserver.js`);
  const child = spawn(process.execPath, [server, '--disableAutomaticTypingAcquisition'], {
    cwd: project.folder,
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: 120_000,
  });
  const closed = once(child, 'close');
  const waiting = new Map();
  createInterface({ input: child.stdout }).on('line', (line) => {
    const message = line.startsWith('{') ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message);
  });

  let seq = 0;
  async function request(command, args) {
    const answered = new Promise((resolve) => waiting.set(++seq, resolve));
    child.stdin.write(`${JSON.stringify({ seq, type: 'request', command, arguments: args })}\n`);
    const { success, message, body } = await Promise.race([
      answered,
      closed.then(() => ({ message: 'tsserver ended' })),
    ]);
    if (!success) throw new Error(`${command}: ${message}`);
    return body;
  }

  const texts = new Map();
  return {
    request,
    open(name) {
      texts.set(name, project.read(name));
      return request('updateOpen', { openFiles: [{ file: project.path(name), fileContent: texts.get(name) }] });
    },
    /** Types over the first occurrence of some text, without saving. */
    replace(name, old, newText) {
      const text = texts.get(name);
      const at = text.indexOf(old);
      if (at < 0) throw new Error(`${name} has no ${old}`);
      const place = (offset) => {
        const lines = text.slice(0, offset).split('\n');
        return { line: lines.length, offset: lines.at(-1).length + 1 };
      };
      texts.set(name, text.slice(0, at) + newText + text.slice(at + old.length));
      const textChanges = [{ start: place(at), end: place(at + old.length), newText }];
      return request('updateOpen', { changedFiles: [{ fileName: project.path(name), textChanges }] });
    },
    diagnostics: (name) => request('semanticDiagnosticsSync', { file: project.path(name) }),
    stop() {
      child.kill();
      return closed;
    },
  };
}
