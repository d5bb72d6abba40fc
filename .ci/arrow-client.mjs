// The checks of .ci/arrow-client. The argument is the launcher; files go to the current folder.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';

function koopman(words, input) {
  const run = spawnSync(process.argv[2], words.split(' '), { input, encoding: 'utf8' });
  assert.equal(run.status, 0, `koopman ${words}: ${run.error ?? run.stderr}`);
  assert.doesNotMatch(run.stderr, /SLF4J/);
  return run.stdout;
}

function assertClose(actual, expected, tolerance, what) {
  assert.equal(actual.length, expected.length, `the length of ${what}`);
  expected.forEach((value, i) =>
    assert.ok(Math.abs(actual[i] - value) <= tolerance, `${what}[${i}] is ${actual[i]}, not ${value}`));
}

// Two runs of a damped rotation, whose eigenvalues are 0.95 exp(±0.3 i), sampled every 250 ms.
const rows = [['left', 1], ['rechts ü', -2]].flatMap(([episode, size]) =>
  Array.from({ length: 40 }, (_, k) => ({
    episode,
    time: Date.UTC(2024, 2, 29) + 250 * k,
    x: [size * 0.95 ** k * Math.cos(0.3 * k), size * 0.95 ** k * Math.sin(0.3 * k)],
  })));

// A dictionary, timestamps, a fixed-size list and a null, in batches that cut through the runs.
function table(missingRow) {
  const column = (type, value) => arrow.vectorFromArray(rows.map(value), type);
  const whole = new arrow.Table({
    episode: column(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), row => row.episode),
    time: column(new arrow.TimestampMillisecond('UTC'), row => row.time),
    x: column(new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Float64(), true)), row => row.x),
    weight: column(new arrow.Int16(), (_, i) => (i === missingRow ? null : 1)),
  });
  return whole.slice(0, 24).concat(whole.slice(24, 56), whole.slice(56));
}

function assertModel(json, pairs) {
  const model = JSON.parse(json);
  assert.equal(model.timeStep, 0.25);
  assert.equal(model.pairs, pairs);
  for (const [re, im] of model.eigenvalues) {
    assertClose([re, Math.abs(im)], [0.95 * Math.cos(0.3), 0.95 * Math.sin(0.3)], 1e-12, 'an eigenvalue');
  }
  assert.equal(model.eigenvalues.length, 2);
}

writeFileSync('runs.arrow', arrow.tableToIPC(table(), 'file'));
assertModel(koopman('fit runs.arrow --state x1,x2 -o model.kpm --json'), 78);
console.log('koopman fits a file from apache-arrow');

assertModel(koopman('fit - --weight weight --json', arrow.tableToIPC(table(30), 'stream')), 76);
console.log('koopman fits a stream with a null, from standard input');

koopman('simulate model.kpm runs.arrow -o predicted.arrow');
const predicted = arrow.tableFromIPC(readFileSync('predicted.arrow'));
assert.deepEqual(predicted.schema.fields.map(field => field.name), ['episode', 'time', 'x1', 'x2']);
assert.deepEqual([...predicted.getChild('episode')], rows.map(row => row.episode));
assert.ok(arrow.DataType.isTimestamp(predicted.getChild('time').type));
assertClose([...predicted.getChild('time')], rows.map(row => row.time), 1e-3, 'time');
assertClose([...predicted.getChild('x1')], rows.map(row => row.x[0]), 1e-12, 'x1');
assertClose([...predicted.getChild('x2')], rows.map(row => row.x[1]), 1e-12, 'x2');
console.log('apache-arrow reads a prediction');

writeFileSync('complex.csv', 'z\n1+2j\n-0.1-4j\n');
koopman('lift complex.csv --observables identity -o lifted.feather');
const lifted = [...arrow.tableFromIPC(readFileSync('lifted.feather')).getChild('z')];
assert.deepEqual(lifted.map(z => [z.re, z.im]), [[1, 2], [-0.1, -4]]);
console.log('apache-arrow reads complex numbers');
