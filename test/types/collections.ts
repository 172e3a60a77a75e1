import { firstValueFrom, map, of, switchMap, type Observable } from 'rxjs';
import {
  StateList,
  StateMap,
  StateSet,
  type ListDelta,
  type ListView,
  type MapDelta,
  type SetDelta,
  type Signal,
  type Stream,
} from 'rx-lockstep';
import { named } from 'rx-lockstep/inspect';
import { bounds, combineLatest, select, type Box } from 'rx-lockstep/operators';
import { type Same } from './same';

declare function typeOf<A>(value: A): {
  is<B>(...same: Same<A, B> extends true ? [] : [never]): void;
};

const list = new StateList<number | string>([1, 'a']);
const numbers = list.filter((item) => typeof item === 'number');
typeOf(numbers).is<ListView<number>>();
typeOf(numbers.map(String).sortBy((text) => [text.length, text])).is<ListView<string>>();
typeOf(numbers.aggregate((n) => n, Math.max, 0)).is<Signal<number>>();
typeOf(numbers.value).is<readonly number[]>();
typeOf(numbers.at(0)).is<number | undefined>();
typeOf(numbers.deltas).is<Stream<readonly ListDelta<number>[]>>();
typeOf(numbers.reduce((text, n) => text + n, '')).is<string>();
typeOf(numbers.pipe(select((items) => items.length))).is<Signal<number>>();
typeOf(numbers.pipe(map((items) => items[0]))).is<Observable<number>>();
typeOf(numbers.map((x) => ({ x, y: 0 })).pipe(bounds())).is<Signal<Box | undefined>>();
typeOf(firstValueFrom(numbers)).is<Promise<readonly number[]>>();
numbers.forEach((item) => typeOf(item).is<number>());
typeOf([...numbers]).is<number[]>();
typeOf(new Set<number>(numbers)).is<Set<number>>();
typeOf(of(1).pipe(switchMap(() => numbers))).is<Observable<readonly number[]>>();
typeOf(combineLatest([numbers, of('')])).is<Observable<[readonly number[], string]>>();
list satisfies ListView<number | string>;

const scores = new StateMap([['red', 1]]);
const tags = new StateSet(['a']);
typeOf(scores.get('red')).is<number | undefined>();
typeOf([...scores]).is<[string, number][]>();
typeOf(scores.deltas).is<Stream<readonly MapDelta<string, number>[]>>();
typeOf(tags.deltas).is<Stream<readonly SetDelta<string>[]>>();
typeOf(combineLatest([scores, tags])).is<
  Observable<[ReadonlyMap<string, number>, ReadonlySet<string>]>
>();

// @ts-expect-error A view cannot be written to.
numbers.push(1);
// @ts-expect-error Nor can a snapshot.
scores.value.set('red', 2);
// @ts-expect-error Nor can `value` be assigned.
list.value = [];
// @ts-expect-error A live callback gets no index, which every insertion would change.
list.map((_item: unknown, index: number) => index);
// @ts-expect-error An object is no sort key.
list.sortBy((item) => ({ item }));
// @ts-expect-error Numbers are no points.
numbers.pipe(bounds());

typeOf(new StateList(numbers)).is<StateList<number>>();
typeOf(new StateList(tags)).is<StateList<string>>();
typeOf(new StateSet(numbers)).is<StateSet<number>>();
typeOf(new StateMap(scores)).is<StateMap<string, number>>();
typeOf(list.pipe(named('list'))).is<StateList<number | string>>();
typeOf(scores.pipe(named('scores'))).is<StateMap<string, number>>();
numbers satisfies ListView<number | string>;
numbers satisfies Signal<readonly number[]>;
