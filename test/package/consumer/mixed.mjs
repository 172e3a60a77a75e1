// A diamond whose parts come from `import` and from `require`. Two engines would glitch here.
import { createRequire } from 'node:module';
import { derived } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';

const { BehaviorSubject, map } = createRequire(import.meta.url)('rx-lockstep/rxjs');

const n = new BehaviorSubject(1);
const seen = [];
combineLatest([n, n.pipe(map((x) => x * 10)), derived(() => n.value * 100)]).subscribe((values) =>
  seen.push(values),
);
n.next(2);
console.log(JSON.stringify(seen));
