/** What the tests of `--target lua` share between engines: the language tests, and programs of several files. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bundleAsLua } from '../../src/build/lua/index.ts';
import { Source } from '../../src/syntax/source.ts';
import { analyzeForLoad } from '../../src/types/analyze.ts';
import { assertExpectations, type Behaviour, type Program } from '../support/expectations.ts';
import { programsIn } from '../support/repository.ts';

export type Run = (program: Program) => Behaviour;

/** The reason why each of these cannot pass. */
export type Exclusions = Readonly<Record<string, string>>;

const EXCLUDED_EVERYWHERE: Exclusions = {
  'annotations/named-with-dots.ravi': 'prints the error of a dropped check',
  'arrays/bounds.ravi': 'reads out of bounds',
  'arrays/bounds-in-a-hot-loop.ravi': 'reads out of bounds',
  'arrays/cannot-be-metatables.ravi': 'prints the outcome of a dropped check',
  'arrays/keys-are-integers.ravi': 'reads out of bounds',
  'arrays/larger-than-memory.ravi': "needs ravic's memory limit",
  'guarantees/debug-setlocal.ravi': 'needs the checks of the debug library',
  'guarantees/debug-setupvalue.ravi': 'needs the checks of the debug library',
  'guarantees/debug-upvaluejoin.ravi': 'needs the checks of the debug library',
  'guarantees/dumped-functions.ravi': 'dumps a function that converts',
  'guarantees/parameters.ravi': "prints ravic's wording of a type error",
  'library/typed-arrays.lua': 'uses an array as a metatable, and needs a refused insert to move nothing',
};

const USES_OWN_LIBRARY = /\b(?:ravi|ujit)\.\w/;

/** A last error that comes from a run-time check of a type, which may be dropped or worded otherwise. */
const TYPE_ERROR = /--> error: .*(expected|cannot be set|out of bounds).*/;

export function lower({ name, text }: Program): string {
  return bundleAsLua([{ name: 'main', path: name, text }], false);
}

/** Programs that the build leaves as they are test only the engine, and those that do not compile get no build. */
export function testLanguageOn(engine: string, run: Run, excluded: Exclusions): void {
  for (const program of programsIn('test/language')) {
    const { path, name, text } = program;
    if ('error' in analyzeForLoad(new Source(text))) continue;
    const lowered = lower(program);
    if (lowered === text) continue;
    const reason = excluded[path] ?? EXCLUDED_EVERYWHERE[path];
    const skip = reason ?? (USES_OWN_LIBRARY.test(text) && "needs one of ravic's own libraries");
    test(`${path} on ${engine}`, { skip }, () => {
      const behaviour = run({ name, text: lowered });
      if (TYPE_ERROR.test(text)) assertUpToTypeError(program, behaviour);
      else assertExpectations(program, behaviour);
    });
  }
}

/** The output before the check must be right, and nothing else may fail on the way. */
function assertUpToTypeError({ name, text }: Program, { output, error }: Behaviour): void {
  if (error !== undefined) assert.match(error, /expected|out of bounds/);
  const before = text.replace(TYPE_ERROR, '');
  const count = before.match(/-->/g)?.length ?? 0;
  if (count === 0) return;
  const lines = output.split('\n').slice(0, count);
  assertExpectations({ name, text: before }, { output: `${lines.join('\n')}\n` });
}

export function testBundlesOn(engine: string, run: Run): void {
  const shapes = {
    name: 'geometry.shapes',
    path: 'geometry/shapes.ravi',
    text: `local shapes = { name = ..., motto = "\\"\xc3\xa9\\\\" }
      function shapes.first(items) return next(items) end
      function shapes.area(side: number): number
        defer shapes.used = true end
        if side < 0 then error("negative") end
        return side * side
      end
      return shapes -- no line break`,
  };
  const bundle = (text: string, isLibrary: boolean) =>
    bundleAsLua([{ name: 'main', path: 'main.ravi', text }, shapes], isLibrary);

  test(`only the entry of a program is main on ${engine}`, () => {
    const module = { name: 'other', path: 'other.lua', text: 'return { ravi.ismain() }' };
    for (const isLibrary of [false, true]) {
      const text = `print(ravi.ismain(), require("other")[1]) --> ${!isLibrary}  false`;
      const lua = bundleAsLua([{ name: 'main', path: 'main.lua', text }, module], isLibrary);
      assertExpectations({ name: 'main.lua', text }, run({ name: 'main.lua', text: lua }));
    }
  });

  test(`a bundled module keeps its name, file and lines on ${engine}`, () => {
    const text = `local shapes = require "geometry.shapes"
      print(shapes.name, shapes.area(2), shapes.used, #shapes.motto) --> geometry.shapes  4.0  true  4
      print(shapes.first(@number[] { 7 })) --> 1  7.0
      print(pcall(shapes.area, -1)) --> false  geometry/shapes.ravi:5: negative
      error("last") --> error: last`;
    assertExpectations({ name: 'main.lua', text }, run({ name: 'main.lua', text: bundle(text, false) }));
  });

  test(`a library returns its module and keeps what it requires to itself on ${engine}`, () => {
    const library = bundle('defer end return { area = require("geometry.shapes").area }', true);
    const text = `local library = load([==[${library}]==])()
      print(library.area(3), package.loaded["geometry.shapes"], package.preload["geometry.shapes"])`;
    assert.equal(run({ name: 'user.lua', text }).output, '9.0\tnil\tnil\n');
  });

  for (const program of programsIn('test/build/lowering')) {
    test(`lowering/${program.path} on ${engine}`, () =>
      assertExpectations(program, run({ name: program.name, text: lower(program) })));
  }

  test(`a program keeps all of its 200 locals on ${engine}`, () => {
    const locals = Array.from({ length: 200 }, (_, index) => `local v${index}: number = tonumber("1")`);
    const program = { name: 'locals.lua', text: `${locals.join('\n')} print(v199)` };
    assert.equal(run({ ...program, text: lower(program) }).output, '1.0\n');
  });
}
