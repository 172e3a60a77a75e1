/** The style sheet of the trace page. */
export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f4f2ec, #12151c);
  --card: light-dark(#fff, #1c212c);
  --text: light-dark(#1d2433, #eef0f5);
  --quiet: light-dark(#586074, #a5adbf);
  --line: light-dark(#cfccc1, #3b4456);
  --run: light-dark(#087a5b, #4fd6ac);
  --write: light-dark(#2856c9, #8db0ff);
  --wrong: light-dark(#cf1f35, #ff7c8a);
  --mono: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  --tone: var(--run);
  font: 14px/1.45 Inter, system-ui, sans-serif;
}
* { box-sizing: border-box; margin: 0; }
body {
  display: grid;
  grid-template: 'head head' auto 'graph side' minmax(0, 1fr) 'time time' auto / minmax(0, 1fr) 25rem;
  height: 100dvh;
  background: var(--page);
  color: var(--text);
}
button { border: 0; padding: 0; background: none; color: inherit; font: inherit; text-align: left; cursor: pointer; }
:focus-visible { outline: 2px solid var(--write); outline-offset: -2px; }
.write, [data-action='write'] { --tone: var(--write); }
.error, [data-action='error'], .node.warned, #timeline .warned { --tone: var(--wrong); }

header, nav { display: flex; align-items: center; gap: 1rem; padding: 0.8rem 1.4rem; background: var(--card); }
header { grid-area: head; justify-content: space-between; border-bottom: 1px solid var(--line); }
h1 { font-size: 1.35rem; letter-spacing: -0.02em; }
h1 small { margin-left: 0.6rem; color: var(--quiet); font-size: 1rem; font-weight: 400; letter-spacing: 0; }
.keys, #omitted { color: var(--quiet); }
kbd { padding: 0.1rem 0.4rem; border: 1px solid var(--line); border-radius: 0.3rem; font: inherit; }

#canvas { grid-area: graph; display: flex; overflow: auto; background: radial-gradient(var(--line) 0.8px, transparent 1px) 0 0 / 20px 20px; }
#graph { flex: none; width: min(100%, var(--width) * 1.15); height: min(100%, var(--height) * 1.15); margin: auto; }
#graph.full { width: var(--width); height: var(--height); }
#zoom { grid-area: graph; place-self: start end; z-index: 1; margin: 0.8rem 1.4rem; padding: 0.3rem 0.7rem; border: 1px solid var(--line); border-radius: 0.5rem; background: var(--card); }
#zoom[aria-pressed='true'] { border-color: var(--write); color: var(--write); }
.edge { fill: none; stroke: var(--line); stroke-width: 1.5; marker-end: url(#dim); }
.edge.by-hand { stroke-dasharray: 5 4; }
.edge.lit { stroke: var(--run); stroke-width: 2.2; marker-end: url(#lit); }
#dim { fill: var(--line); }
#lit { fill: var(--run); }
.node { fill: var(--quiet); scroll-margin: 2rem; }
.node rect { fill: var(--card); stroke: var(--line); transition: fill 0.15s, stroke 0.15s; }
.node.lit { fill: var(--text); cursor: pointer; }
.node.lit rect { fill: color-mix(in srgb, var(--tone) 11%, var(--card)); stroke: var(--tone); stroke-width: 1.6; }
.node.current rect { stroke-width: 4; }
.kind, .order { font-size: 10.5px; font-weight: 600; letter-spacing: 0.06em; text-transform: uppercase; }
.order { text-anchor: end; }
.lit .kind, .order, .warned .kind { fill: var(--tone); }
.name { font-size: 14px; font-weight: 600; }
.value { font: 12px var(--mono); }

aside { grid-area: side; overflow: auto; padding: 1.1rem; border-left: 1px solid var(--line); background: var(--card); overflow-wrap: anywhere; }
h2 { margin: 0 0.5rem 0.6rem; font-size: 1.1rem; }
ol { padding: 0; list-style: none; counter-reset: step; }
li { counter-increment: step; }
li button { position: relative; width: 100%; padding: 0.45rem 0.5rem 0.45rem 2.7rem; border-radius: 0.5rem; }
li button::before {
  content: counter(step);
  position: absolute; left: 0.5rem; min-width: 1.6rem; border-radius: 1rem;
  background: var(--tone); color: var(--card); font-size: 0.8rem; font-weight: 700; line-height: 1.45rem; text-align: center;
}
li button:hover, li [aria-current='true'] { background: color-mix(in srgb, var(--tone) 13%, var(--card)); }
li b { font-weight: 600; }
li code, li small { display: block; font: 0.85rem/1.5 var(--mono); }
li small { color: var(--quiet); }
details { margin-top: 0.9rem; padding: 0.9rem 0.5rem 0; border-top: 1px solid var(--line); }
summary { font-weight: 600; cursor: pointer; }
pre { margin-top: 0.5rem; font: 0.85rem/1.5 var(--mono); white-space: pre-wrap; }
#warnings summary { color: var(--wrong); }
#warnings button { margin-top: 0.5rem; padding-left: 0.7rem; border-left: 3px solid var(--wrong); }

nav { grid-area: time; border-top: 1px solid var(--line); }
nav > button { flex: none; width: 2.9rem; height: 2.9rem; border: 1px solid var(--line); border-radius: 0.6rem; text-align: center; }
nav > [aria-disabled='true'] { opacity: 0.4; cursor: default; }
#timeline { display: flex; flex: 1; height: 3.4rem; overflow-x: auto; }
#timeline button { display: flex; flex: 1 0 6px; align-items: end; max-width: 2.6rem; padding: 0 1px; }
#timeline span { flex: 1; border-radius: 3px 3px 0 0; background: color-mix(in srgb, var(--tone) 30%, var(--card)); }
#timeline button:hover span, #timeline [aria-current='true'] span { background: var(--tone); }

@media (max-width: 56rem) {
  body { grid-template: 'head' auto 'graph' minmax(0, 1fr) 'side' minmax(0, 1fr) 'time' auto / minmax(0, 1fr); }
  aside { border-top: 1px solid var(--line); border-left: 0; }
  .keys { display: none; }
}
@media (prefers-reduced-motion: reduce) { .node rect { transition: none; } }
`;
