import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flatMap, MANY_FILES } from '../../src/cli/long-run';
import { project } from '../support/cli';
import { JOB_FIXTURES, jobFixture } from '../support/fixtures';

test('the flatMap of a long run gives what the built-in does', () => {
  const nested = fc.oneof(fc.anything(), fc.array(fc.anything()));
  const mappings = [(item) => item, (item, index, all) => [item, index, all.length]];
  fc.assert(
    fc.property(fc.array(nested), fc.constantFrom(...mappings), (items, each) => {
      expect(flatMap.call(items, each)).toStrictEqual(items.flatMap(each));
    }),
    { seed: 1 },
  );
});

test('each file of a long run has the findings that it has alone', () => {
  const samples = JOB_FIXTURES.map((name) => jobFixture(name));
  const files = Array.from({ length: MANY_FILES }, (_, index) => [`${index}.yaml`, samples[index % samples.length]]);
  const { sparkops } = project(Object.fromEntries(files));
  const findingsIn = (path) => JSON.parse(sparkops('lint', path, '--format', 'json').stdout).findings;
  const said = ({ line, column, rule, message, help }) => [line, column, rule, message, help];
  const alone = samples.map((_, index) => findingsIn(`${index}.yaml`).map(said));
  const together = findingsIn('.').filter(({ rule }) => !/^(duplicate-name|shared-checkpoint)$/.test(rule));
  expect(alone.flat().length).toBeGreaterThan(5);
  expect(files.map(([path]) => together.filter(({ file }) => file === path).map(said))).toEqual(
    files.map((_, index) => alone[index % samples.length]),
  );
});
