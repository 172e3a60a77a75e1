/** The script of the trace page. It is a string, so that no compiler or bundler can rewrite it. */
export const PAGE_SCRIPT = `
const byId = (id) => document.getElementById(id);
const { size, box, cut, nodes, edges, turns, warnings, subscribed } = JSON.parse(byId('data').textContent);
const graph = byId('graph');
const count = (n, noun) => n + ' ' + noun + (n === 1 ? '' : 's');

function add(parent, tag, attributes = {}, text = '') {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function fit(element, text, width = box.width - 22) {
  const characters = [...text].slice(0, 40);
  element.textContent = characters.join('');
  while (element.getComputedTextLength() > width && characters.pop()) {
    element.textContent = characters.join('') + '…';
  }
}

function drawGraph() {
  graph.setAttribute('viewBox', '0 0 ' + size.width + ' ' + size.height);
  graph.style.setProperty('--width', size.width + 'px');
  graph.style.setProperty('--height', size.height + 'px');
  for (const id of ['dim', 'lit']) {
    const marker = add(graph, 'marker', { id, refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, orient: 'auto', markerUnits: 'userSpaceOnUse' });
    add(marker, 'path', { d: 'M0 0L8 4L0 8z' });
  }
  for (const edge of edges) {
    edge.element = add(graph, 'path', { d: edge.path, class: edge.byHand ? 'edge by-hand' : 'edge' });
  }
  for (const node of nodes) {
    const element = add(graph, 'g', { class: 'node', transform: 'translate(' + node.x + ' ' + node.y + ')' });
    add(element, 'title', {}, node.title);
    add(element, 'rect', { ...box, rx: 10 });
    add(element, 'text', { x: 11, y: 17, class: 'kind' }, node.kind);
    fit(add(element, 'text', { x: 11, y: 36, class: 'name' }), node.name);
    node.value = add(element, 'text', { x: 11, y: 54, class: 'value' });
    node.order = add(element, 'text', { x: box.width - 11, y: 17, class: 'order' });
    node.element = element;
    element.classList.toggle('warned', warnings.some((warning) => warning.node === node.id));
    element.onclick = () => {
      const index = turns[at.turn].steps.findIndex((step) => step.node === node.id);
      if (index >= 0) showStep(index);
    };
  }
}

function drawTimeline() {
  const most = Math.max(...turns.map(({ steps }) => steps.length));
  turns.forEach((turn, index) => {
    const label = 'Turn ' + turn.number + ': ' + turn.steps[0]?.title;
    turn.button = add(byId('timeline'), 'button', { 'aria-label': label, title: label });
    turn.button.classList.toggle('warned', warnings.some((warning) => warning.turn === turn.number));
    add(turn.button, 'span').style.height = 15 + (85 * turn.steps.length) / most + '%';
    turn.button.onclick = () => showTurn(index);
  });
}

// A step of -1 stands for the whole turn.
const at = { turn: 0, step: -1 };

function choose(buttons, index) {
  const hadFocus = buttons.includes(document.activeElement);
  buttons.forEach((button, i) => {
    button.setAttribute('aria-current', i === index);
    button.tabIndex = i === Math.max(index, 0) ? 0 : -1;
  });
  buttons[index]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  if (hadFocus) buttons[index]?.focus();
}

function showTurn(index) {
  at.turn = Math.max(0, Math.min(index, turns.length - 1));
  const { number, steps, omitted } = turns[at.turn];
  byId('heading').textContent = 'Turn ' + number + ' · ' + count(steps.length + omitted, 'step');
  byId('omitted').textContent = omitted ? 'and ' + omitted + ' more, which were not kept' : '';
  byId('previous').setAttribute('aria-disabled', at.turn === 0);
  byId('next').setAttribute('aria-disabled', at.turn === turns.length - 1);
  choose(turns.map(({ button }) => button), at.turn);
  byId('steps').replaceChildren();
  steps.forEach((step, i) => {
    const button = add(add(byId('steps'), 'li'), 'button', { class: step.action });
    add(button, 'b', {}, step.title);
    button.append(' ' + step.verb);
    if (step.change) add(button, 'code', {}, step.change);
    if (step.site) add(button, 'small', { title: step.site }, step.site.split('/').slice(-2).join('/'));
    button.onclick = () => showStep(i);
  });
  showStep(-1);
}

function showStep(index) {
  const { steps } = turns[at.turn];
  at.step = Math.max(-1, Math.min(index, steps.length - 1));
  const done = at.step < 0 ? steps : steps.slice(0, at.step + 1);
  choose([...byId('steps').querySelectorAll('button')], at.step);
  for (const { id, element, value, order } of nodes) {
    const places = done.flatMap((step, i) => (step.node === id ? i + 1 : []));
    const last = done[places.at(-1) - 1];
    const isCurrent = steps[at.step]?.node === id;
    element.classList.toggle('lit', last !== undefined);
    element.classList.toggle('current', isCurrent);
    element.dataset.action = last?.action ?? '';
    order.textContent = places.length > 2 ? places.length + '×' : places.join(', ');
    fit(value, last?.value ?? '');
    if (id === steps[Math.max(at.step, 0)]?.node) element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
  for (const { from, to, element } of edges) {
    element.classList.toggle('lit', done.some((step) => step.node === to && step.causes.includes(from)));
  }
}

function drawNotes() {
  byId('summary').textContent =
    count(turns.length, 'turn') + ' · ' + count(nodes.length, 'node') + (cut ? ' drawn, those of the latest turns' : '');
  byId('subscribed').textContent = subscribed;
  byId('warnings').hidden = warnings.length === 0;
  byId('warnings').firstChild.textContent = count(warnings.length, 'warning');
  for (const { turn, message } of warnings) {
    const index = turns.findIndex(({ number }) => number === turn);
    const button = add(byId('warnings'), 'button', {}, 'Turn ' + turn + ': ' + message);
    button.onclick = () => index >= 0 && showTurn(index);
  }
}

const KEYS = {
  ArrowLeft: () => showTurn(at.turn - 1),
  ArrowRight: () => showTurn(at.turn + 1),
  ArrowUp: () => showStep(at.step - 1),
  ArrowDown: () => showStep(at.step + 1),
  Home: () => showTurn(0),
  End: () => showTurn(Infinity),
};

drawGraph();
drawTimeline();
drawNotes();
byId('zoom').onclick = () => byId('zoom').setAttribute('aria-pressed', graph.classList.toggle('full'));
if (turns.length !== 0) {
  byId('previous').onclick = KEYS.ArrowLeft;
  byId('next').onclick = KEYS.ArrowRight;
  addEventListener('keydown', (event) => {
    if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  const work = turns.map(({ steps, omitted }) => steps.length + omitted);
  showTurn(work.lastIndexOf(Math.max(...work)));
}
`;
