// ava starts all the tests of a file at once. With dozens of builds on two cores, each gets so little time that it runs
// into limits that no user would reach. So in a file that uses project.mjs, the tests take turns, and share warm processes.
import test from 'ava';

let last = Promise.resolve();

test.beforeEach(async (t) => {
  const earlier = last;
  last = new Promise((resolve) => (t.context.passTurn = resolve));
  await earlier;
});

test.afterEach.always((t) => t.context.passTurn());
