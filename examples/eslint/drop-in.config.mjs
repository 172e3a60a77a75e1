const instead = (name) => ({ name, message: `Import from 'rx-lockstep/${name}'.` });

export default [
  {
    files: ['src/cart/**/*.{js,ts}'], // what has moved so far
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: [instead('rxjs'), instead('rxjs/operators')],
          patterns: [{ regex: '^rxjs/internal/', message: "Import from 'rx-lockstep/rxjs'." }],
        },
      ],
    },
  },
];
