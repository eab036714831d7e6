// The script of the graph's page. It runs in the browser.
import type { BeanId, DiagnosticView, PlanReport, PlanView } from '../format.js';
import { count, placeText, planTitle, printable } from '../words.js';
import { createCanvas, type Canvas } from './canvas.js';
import { beanDetails, overview } from './details.js';
import { byId, html, onClick, onKey, setTitle, type PageEvent } from './dom.js';
import { createList } from './list.js';

/** One plan on the screen. */
interface Screen {
  readonly canvas: Canvas;
  select(id: BeanId | undefined): void;
  search(): void;
  /** Selects the bean of the search, if it names one, or else the first that was found. */
  accept(): void;
  /** Moves the selection through the beans that were found. */
  move(by: number): void;
  follow(direction: 'user' | 'need'): void;
}

/** How long, in milliseconds, a held key must rest before the drawing follows. */
const REST = 40;

function open(plan: PlanView, all: readonly DiagnosticView[]): Screen {
  const diagnostics = all.filter(({ profiles }) => profiles.length === 0 || profiles.includes(plan.profile));
  const [field, details] = [byId('search'), byId('details')];
  const list = createList(plan, select);
  const canvas = createCanvas(plan, select);
  let found = list.filter(field.value);
  let selected: BeanId | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const draw = () => canvas.show(selected, field.value.trim() ? new Set(found) : undefined);

  function select(id: BeanId | undefined, isHeld = false): void {
    selected = id;
    list.mark(id);
    const follow = (other: BeanId) => {
      select(other);
      // The button that had the focus is gone.
      details.focus();
    };
    details.replaceChildren(
      id === undefined ? overview(diagnostics) : beanDetails(plan, plan.beans[id]!, diagnostics, follow),
    );
    details.scrollTop = 0;
    clearTimeout(timer);
    if (isHeld) timer = setTimeout(draw, REST);
    else draw();
  }

  summarise(plan, diagnostics);
  select(plan.steps.find(({ bean }) => plan.beans[bean]!.early)?.bean);
  return {
    canvas,
    select,
    search() {
      found = list.filter(field.value);
      list.mark(selected);
      draw();
    },
    accept() {
      const named = found.find((id) => plan.beans[id]!.name.toLowerCase() === field.value.trim().toLowerCase());
      if (found.length === 0) return;
      select(named ?? (found.includes(selected!) ? selected : found[0]));
      byId('order').focus();
    },
    move(by) {
      const position = Math.max(0, Math.min(found.length - 1, found.indexOf(selected!) + by));
      if (found.length > 0) select(found[position], true);
    },
    follow(direction) {
      if (selected === undefined) return;
      const needs = plan.beans[selected]!.dependencies;
      const next =
        direction === 'need'
          ? (needs.find(({ site }) => site !== null) ?? needs[0])?.bean
          : (plan.steps.find(({ bean }) => bean === selected)?.neededBy ??
            plan.beans.find(({ dependencies }) => dependencies.some(({ bean }) => bean === selected))?.id);
      if (next !== undefined) select(next, true);
    },
  };
}

function summarise(plan: PlanView, diagnostics: readonly DiagnosticView[]): void {
  const proxied = plan.beans.filter(({ proxy }) => proxy?.applied).length;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  setTitle(printable(`${planTitle(plan)} · Prewire`));
  byId('summary').textContent =
    `${count(plan.beans.length, 'bean')} · ${count(plan.processors.length, 'processor')} · ${proxied} proxied`;
  const verdict = byId('verdict');
  verdict.textContent = [errors ? count(errors, 'error') : 'No errors', warnings && count(warnings, 'warning')]
    .filter(Boolean)
    .join(', ');
  verdict.setAttribute('class', errors ? 'error' : warnings ? 'warning' : '');
}

const ZOOM = 1.25;
const PAGE = 15;

/** What a key does where it is pressed. Fields, menus and panes that scroll keep the keys that are theirs. */
function actionOf({ key, target }: PageEvent, screen: Screen): (() => void) | undefined {
  const field = byId('search');
  const moves: Record<string, () => void> = {
    ArrowDown: () => screen.move(1),
    ArrowUp: () => screen.move(-1),
    PageDown: () => screen.move(PAGE),
    PageUp: () => screen.move(-PAGE),
  };
  const walks: Record<string, () => void> = {
    ...moves,
    Home: () => screen.move(-Infinity),
    End: () => screen.move(Infinity),
    ArrowLeft: () => screen.follow('user'),
    ArrowRight: () => screen.follow('need'),
  };
  const anywhere: Record<string, () => void> = {
    '/': () => field.focus(),
    '+': () => screen.canvas.zoom(ZOOM),
    '=': () => screen.canvas.zoom(ZOOM),
    '-': () => screen.canvas.zoom(1 / ZOOM),
    '0': () => screen.canvas.fit(),
  };
  if (key === 'Escape') {
    return () => {
      if (!field.value) return screen.select(undefined);
      field.value = '';
      screen.search();
    };
  }
  if (target === field) return key === 'Enter' ? screen.accept : moves[key];
  if (target.id === 'plans') return undefined;
  return anywhere[key] ?? (target.id === 'canvas' || target.id === 'details' ? undefined : walks[key]);
}

function start({ plans, diagnostics }: PlanReport): void {
  const [menu, frame] = [byId('plans'), byId('canvas')];
  const titles = plans.map(planTitle);
  const isShared = (title: string) => titles.indexOf(title) !== titles.lastIndexOf(title);
  menu.replaceChildren(
    ...titles.map((title, value) =>
      html('option', { value }, [printable(isShared(title) ? `${title} (${placeText(plans[value]!.at)})` : title)]),
    ),
  );
  menu.disabled = plans.length === 1;
  const first = Math.max(
    0,
    plans.findIndex(({ beans }) => beans.some(({ early }) => early)),
  );
  menu.value = String(first);
  let screen = open(plans[first]!, diagnostics);

  menu.addEventListener('change', () => (screen = open(plans[Number(menu.value)]!, diagnostics)));
  byId('search').addEventListener('input', () => screen.search());
  onClick(byId('verdict'), () => screen.select(undefined));
  onClick(byId('larger'), () => screen.canvas.zoom(ZOOM));
  onClick(byId('smaller'), () => screen.canvas.zoom(1 / ZOOM));
  onClick(byId('fit'), () => screen.canvas.fit());
  onKey((event) => {
    const action = event.altKey || event.ctrlKey || event.metaKey ? undefined : actionOf(event, screen);
    if (action) event.preventDefault();
    action?.();
  });
  frame.addEventListener('mousemove', ({ buttons, movementX, movementY }) => {
    if (buttons !== 1) return;
    frame.scrollLeft -= movementX;
    frame.scrollTop -= movementY;
  });
  // A pinch on a touchpad arrives as the wheel with Ctrl.
  const pinch = (event: PageEvent) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    screen.canvas.zoom(ZOOM ** Math.max(-1, Math.min(1, -event.deltaY / 40)));
  };
  frame.addEventListener('wheel', pinch, { passive: false });
}

start(JSON.parse(byId('report').textContent) as PlanReport);
