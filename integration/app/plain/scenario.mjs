// Uses every entry of RxJS, and reports what a program can tell of the drop-in.
import { derived } from 'rx-lockstep';
import { BehaviorSubject, combineLatest, Observable, Subject } from 'rxjs';
import { ajax } from 'rxjs/ajax';
import { fromFetch } from 'rxjs/fetch';
import { Observable as InternalObservable } from 'rxjs/internal/Observable';
import { Subject as InternalSubject } from 'rxjs/internal/Subject';
import { delay as internalDelay } from 'rxjs/internal/operators/delay';
import { combineLatestWith, delay, map } from 'rxjs/operators';
import { TestScheduler } from 'rxjs/testing';
import { webSocket } from 'rxjs/webSocket';

function record(source, act) {
  const seen = [];
  const subscription = source.subscribe((values) => seen.push(values.join(' ')));
  act();
  subscription.unsubscribe();
  return seen;
}

function diamond() {
  const n = new BehaviorSubject(1);
  return record(n.pipe(combineLatestWith(n.pipe(map((x) => -x)))), () => n.next(2));
}

function signal() {
  const n = new BehaviorSubject(1);
  return record(combineLatest([n, derived(() => -n.value)]), () => n.next(2));
}

function socket() {
  let line;
  class Line {
    readyState = 1;
    log = [];
    constructor() {
      line = this;
    }
    send = (text) => this.log.push(`sent ${text}`);
    close = () => this.log.push('closed');
  }
  const messages = webSocket({ url: 'unused', WebSocketCtor: Line });
  messages.next(0);
  const seen = record(combineLatest([messages, messages.pipe(map((x) => -x))]), () => {
    line.onopen({});
    for (const data of ['1', '2']) line.onmessage({ data });
  });
  return [...seen, ...line.log];
}

function marbles() {
  let isEqual;
  new TestScheduler((a, b) => (isEqual = JSON.stringify(a) === JSON.stringify(b))).run((test) => {
    const later = test.cold('a-b|').pipe(delay(1));
    test.expectObservable(combineLatest([later], (letter) => letter)).toBe('-a-(b|)');
  });
  return isEqual;
}

export const report = {
  diamond: diamond(),
  signal: signal(),
  socket: socket(),
  marbles: marbles(),
  isOneRxjs: [
    ajax('unused') instanceof Observable,
    fromFetch('unused') instanceof Observable,
    new Subject() instanceof InternalSubject,
    new InternalSubject() instanceof Subject,
    InternalObservable === Observable,
    internalDelay === delay,
  ].every(Boolean),
};
