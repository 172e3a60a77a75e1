import {
  BehaviorSubject,
  effect,
  observe,
  reactor,
  scope,
  signalFlow,
  streamFlow,
} from 'rx-lockstep';
import { fold, hold } from 'rx-lockstep/operators';
import { tap } from 'rxjs';
import { thrownBy } from '../support/record';

const flow = (source, heard) =>
  function* (self) {
    while (true) heard(yield* self.next(source));
  };
const tapped = (heard) => (_, value) => heard(value);

describe.each<[string, (source: any, heard: any) => Disposable]>([
  ['scope', (source, heard) => scope(() => observe(source, heard))],
  ['effect', (source, heard) => effect(() => heard(source.value))],
  ['observe', (source, heard) => observe(source, heard)],
  ['hold', (source, heard) => source.pipe(tap(heard), hold())],
  ['fold', (source, heard) => source.pipe(fold(tapped(heard), 0))],
  ['reactor', (source, heard) => reactor(flow(source, heard))],
  ['signalFlow', (source, heard) => signalFlow(0, flow(source, heard))],
  ['streamFlow', (source, heard) => streamFlow(flow(source, heard))],
])('%s', (_, make) => {
  test.each(['ends', 'throws'])('lasts until its block %s', (how) => {
    const source = new BehaviorSubject('before');
    const heard = jest.fn();
    const block = () => {
      using _held = make(source, heard);
      source.next('inside');
      if (how === 'throws') throw new Error(how);
    };
    expect(thrownBy(block)).toEqual(how === 'throws' ? new Error(how) : undefined);
    source.next('after');
    expect(heard).toHaveBeenLastCalledWith('inside');
    expect(source.observed).toBe(false);
  });
});
