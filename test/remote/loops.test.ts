import { batch, state, StateList, StateMap, StateSet } from 'rx-lockstep';
import { connect, useFakeHeartbeats } from './support';

useFakeHeartbeats();

async function collect(twin) {
  const seen = [];
  for await (const value of twin) seen.push(typeof value === 'object' ? [...value].join() : value);
  return seen;
}

describe.each<[string, () => any, (source) => unknown, string]>([
  ['signal', () => state(''), (source) => (source.value = 'a'), 'a'],
  ['list', () => new StateList(), (source) => source.push('a'), 'a'],
  ['map', () => new StateMap(), (source) => source.set('a', 1), 'a,1'],
  ['set', () => new StateSet(), (source) => source.add('a'), 'a'],
])('a loop over the twin of a %s', (_, make, write, last) => {
  test('ends with the channel, as does one that begins later', async () => {
    const source = make();
    const { wire, twins } = await connect({ source });
    const loops = [collect(twins.source), collect(twins.connection)];
    write(source);
    wire.flush();
    wire.reader.emit('close');
    expect(await Promise.all(loops)).toEqual([
      ['', last],
      ['live', 'closed'],
    ]);
    expect(await collect(twins.source)).toEqual([last]);
  });

  test('gets the value of the turn that closes the mirror', async () => {
    const source = make();
    const { wire, twins } = await connect({ source });
    const loop = collect(twins.source);
    write(source);
    batch(() => (wire.flush(), twins.connection.unsubscribe()));
    expect(await loop).toEqual(['', last]);
  });
});
