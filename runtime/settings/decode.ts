/** Why a whole file cannot be used. The message completes a sentence that begins with its name, and quotes none of it. */
export class FileFault extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A file's text, with `\n` for line ends and without byte-order marks, whichever Unicode form it was saved in. */
export function decode(bytes: Uint8Array): string {
  const encoding = detect(bytes);
  const clean = (text: string) =>
    text
      .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)))
      .replace(/^\uFEFF+/gm, '');
  const text = clean(new TextDecoder(encoding).decode(bytes));
  const lineOf = (character: string) => text.slice(0, text.indexOf(character)).split('\n').length;
  if (text.includes('\0')) {
    throw new FileFault('holds NUL bytes: it is binary, UTF-32, or a mix of encodings; save it as UTF-8', lineOf('\0'));
  }
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const message = `is not valid ${encoding.toUpperCase()}: it may be in a legacy code page; save it as UTF-8`;
    throw new FileFault(message, lineOf('\uFFFD'));
  }
  if (/^\s*```/.test(text)) throw new FileFault('starts with a Markdown code fence; remove the ``` lines');
  // DOS tools end a file with Ctrl-Z.
  return text.endsWith('\x1A') ? text.slice(0, -1) : text;
}

/** Without a mark, UTF-16 shows in its first character, which in these formats is ASCII. */
function detect([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}
