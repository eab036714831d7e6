/** Text as a string literal. All of the user's text that enters generated code goes through here. */
export function quote(text: string | undefined): string {
  return text === undefined ? 'undefined' : JSON.stringify(text);
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A member's name, as it is declared in a class or an object literal. */
export function declared(name: string): string {
  if (/^\[Symbol\.\w+\]$/.test(name)) return `[globalThis.${name.slice(1)}`;
  return IDENTIFIER.test(name) ? name : `[${quote(name)}]`;
}

/** A member's name, as it follows an object. */
export function access(name: string): string {
  return IDENTIFIER.test(name) ? `.${name}` : declared(name);
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function block(open: string, lines: readonly string[], close = '}'): string[] {
  return [open, ...indent(lines), close];
}

/** Lines that run only if a condition holds. One that is known at build time leaves no test behind. */
export function when(condition: string | boolean, lines: readonly string[]): string[] {
  if (condition === false || lines.length === 0) return [];
  if (condition === true) return [...lines];
  return lines.length === 1 ? [`if (${condition}) ${lines[0]}`] : block(`if (${condition}) {`, lines);
}
