// One application, written for each container as its documentation advises, with every bean a singleton.

/**
 * The beans, dependencies first. They form a binary tree under `Bean0`, and each also needs one of a few shared
 * beans (one in a hundred), as services need a logger or a database.
 */
function graphOf(size) {
  const shared = Math.floor(size / 100);
  const tree = size - shared;
  return Array.from({ length: size }, (_, index) => {
    const children = [2 * index + 1, 2 * index + 2].filter((child) => child < tree);
    const needs = index < tree && shared > 0 ? [...children, tree + (index % shared)] : children;
    return { index, type: `Bean${index}`, name: `bean${index}`, needs: needs.map((other) => `bean${other}`) };
  }).reverse();
}

const typeOf = (name) => name.replace('bean', 'Bean');
const list = (items, write = String) => items.map(write).join(', ');
const lines = (items, write) => items.map(write).join('\n');

/** Each gives the text before the classes, the marks on a class, and the statements that leave `Bean0` in `root`. */
export const containers = {
  'by hand': {
    wire: (beans) =>
      `${lines(beans, ({ type, name, needs }) => `const ${name} = new ${type}(${list(needs)});`)}
      const root = bean0;`,
  },

  Prewire: {
    compiler: 'prewire',
    head: `import { Component, ComponentScan, Configuration, createContext } from 'prewire';`,
    decorator: '@Component()',
    wire: () => `
      @Configuration() @ComponentScan() class App {}
      const root = (await createContext(App)).get(Bean0);`,
  },

  'typed-inject': {
    head: `import { createInjector } from 'typed-inject';`,
    member: ({ needs }) => (needs.length ? `static inject = [${list(needs, (name) => `'${name}'`)}] as const;` : ''),
    // One chain of 1,000 calls would be too deep for the compilers.
    wire: (beans) => `
      let injector: any = createInjector();
      ${lines(beans, ({ type, name }) => `injector = injector.provideClass('${name}', ${type});`)}
      const root = injector.resolve('bean0');`,
  },

  tsyringe: {
    compiler: 'metadata',
    head: `import 'reflect-metadata'; import { container, singleton } from 'tsyringe';`,
    decorator: '@singleton()',
    wire: () => 'const root = container.resolve(Bean0);',
  },

  // Its classic mode reads the names of parameters, which bundling and minifying change.
  awilix: {
    head: `import { asClass, createContainer } from 'awilix';`,
    takesObject: true,
    wire: (beans) => `
      const container = createContainer({ strict: true });
      container.register({ ${list(beans, ({ type, name }) => `${name}: asClass(${type}).singleton()`)} });
      const root = container.resolve('bean0');`,
  },

  Inversify: {
    compiler: 'metadata',
    head: `import { Container, injectable } from 'inversify';`,
    decorator: '@injectable()',
    wire: (beans) => `
      const container = new Container({ defaultScope: 'Singleton' });
      ${lines(beans, ({ type }) => `container.bind(${type}).toSelf();`)}
      const root = container.get(Bean0);`,
  },

  NestJS: {
    compiler: 'metadata',
    head: `import 'reflect-metadata';
      import { Injectable, Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';`,
    decorator: '@Injectable()',
    wire: (beans) => `
      @Module({ providers: [${list(beans, ({ type }) => type)}] }) class App {}
      const root = (await NestFactory.createApplicationContext(App, { logger: false })).get(Bean0);`,
  },
};

/** The program prints how many beans were made, and a checksum that depends on every edge. */
export function applicationFor({ head = '', decorator = '', member, takesObject, wire }, size) {
  const beans = graphOf(size);
  const classOf = (bean) => {
    const { index, type, needs } = bean;
    const parameters =
      takesObject && needs.length ? `{ ${list(needs)} }: any` : list(needs, (name) => `${name}: ${typeOf(name)}`);
    const terms = needs.map((name, place) => ` + ${place + 2} * ${name}.sum`).join('');
    return `${decorator} class ${type} {
      ${member?.(bean) ?? ''}
      declare readonly sum: number;
      constructor(${parameters}) { made++; this.sum = (${index}${terms}) % 65521; }
    }`;
  };
  return `${head}\nlet made = 0;\n${lines(beans, classOf)}\n${wire(beans)}\nconsole.log(made + ' ' + root.sum);\n`;
}
