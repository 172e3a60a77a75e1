/** Programs that the generator makes too rarely for a short run, and that each need another rule. */
const RARE = [
  [
    'medley',
    'the drop-in',
    'behavior, behavior, state, map 0, refCounted 1, hold 0, combine3 0 0 3, switch 3 1 3, shareReplay 2, combine3 6 4 3, tap 2, refCounted 7',
    'subscribe 4, subscribe 9, subscribe 0, write 1:0, write 0:0 2:0, write 1:0',
    '10 53 24 15 20 16 19',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, derived 0 0, buffer 1 0, switch 2 0 0',
    'write 0:1',
    '9 59 11 25 42 46 33',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, combine 0 0, lookUp 0 0, derived 0 0, hold 1, buffer 0 2, switch 5 3 4',
    'write 0:0',
    '3 14 37 29 11 55 7',
  ],
  [
    'operatorWrites',
    'the drop-in',
    'behavior, derived 0 0, switch 1 1 0, lookUp 1 2, combine 0 3, map 0',
    'subscribe 5, subscribe 4, write 0:1',
    '42 36 17 49 43 44 30',
  ],
  [
    'inBatch',
    'the drop-in',
    'behavior, state, race 1 1, switch 2 0 1, published 3, combine 0 4, groups 5, refCounted 0',
    'write 1:2, write 1:1 0:5',
    '37 19 34 44 11 28 58',
  ],
  [
    'medley',
    'the drop-in',
    'behavior, state, withLatest 0 0, merge 0 1, shareReplay 1, combine 4 3, combine 5 2',
    'write 0:6 1:5',
    '45 56 7 26 34 25 45',
  ],
  [
    'feedback',
    'rx-lockstep',
    'behavior, filter 0, withLatest 1 0, combine 0 2',
    'subscribe 0, subscribe 3, write 0:0, write 0:0',
    '2 45 17 35 39 49 3',
  ],
  [
    'operatorWrites',
    'rx-lockstep',
    'behavior, buffer 0 0, tap 1, lookUp 2 0, combine 2 3',
    'subscribe 4, write 0:3',
    '31 30 13 45 43 6 28',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, behavior, withLatest 1 0, combine 2 0, shareReplay 3, switch 3 2 0, withLatest 1 3',
    'write 0:0',
    '15 22 9 47 37 38 33',
  ],
  [
    'rewrites',
    'rx-lockstep',
    'behavior, windowCount 0, withLatest 1 0, combine 1 2',
    'subscribe 3, write 0:0',
    '16 15 56 48 57 57 19',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, windowCount 0, published 1, buffer 2 1, combine 3 3',
    'write 0:0',
    '35 59 48 25 5 33 3',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, behavior, combine 0 1, lookUp 2 0, switch 3 0 3',
    'write 0:4',
    '9 22 1 17 59 51 36',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, windowCount 0, published 1, combine 2 0',
    'write 0:5',
    '21 50 50 35 7 24 30',
  ],
  [
    'medley',
    'rx-lockstep',
    'behavior, state, refCounted 1, combine3 0 2 1, combine 3 0',
    'subscribe 2, subscribe 4, write 1:4 0:2',
    '10 35 57 2 59 49 20',
  ],
  [
    'medley',
    'the drop-in',
    'behavior, state, shareReplay 1, buffer 2 1, merge 3 2, combine 1 4',
    'write 1:1',
    '17 38 23 7 37 33 24',
  ],
  [
    'medley',
    'the drop-in',
    'behavior, behavior, hold 0, hold 1, merge 1 0, windowCount 4, combine 5 3, merge 6 1',
    'write 0:3, write 1:4 0:3',
    '59 33 57 26 46 40 6',
  ],
  [
    'rewrites',
    'the drop-in',
    'behavior, state, refCounted 0, switch 0 1 2, switch 3 2 3',
    'subscribe 4, write 0:6',
    '0 52 18 26 39 37 35',
  ],
  [
    'medley',
    'the drop-in',
    'behavior, behavior, withLatest 0 1, merge 2 1, combine 1 3',
    'subscribe 4, write 1:0',
    '13 13 36 51 49 25 49',
  ],
  [
    'medley',
    'the drop-in',
    'behavior, behavior, state, combine3 1 2 2, buffer 3 1, switch 0 1 4',
    'subscribe 5, write 2:1 0:6',
    '39 57 33 25 33 24 53',
  ],
];

const parse = (list: string, read: (first: string, rest: string[]) => object) =>
  list.split(', ').map((text) => read(text.split(' ')[0], text.split(' ').slice(1)));

export const rarePrograms = RARE.map(([situation, library, nodes, steps, choices]) => ({
  situation,
  library,
  listing: nodes,
  program: {
    nodes: parse(nodes, (kind, inputs) => ({ kind, inputs: inputs.map(Number) })),
    steps: parse(steps, (type, rest) =>
      type === 'write'
        ? { type, writes: rest.map((write) => write.split(':').map(Number)) }
        : { type, node: Number(rest[0]) },
    ),
  },
  choices: choices.split(' ').map(Number),
}));
