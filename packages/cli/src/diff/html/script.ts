/** Runs in the browser. It puts users' text into the page through `textContent` alone. */
export const SCRIPT = String.raw`
const byId = (id) => document.getElementById(id);
const { cells, changes } = JSON.parse(byId('data').textContent);
const [filter, details, rows] = [byId('filter'), byId('details'), [...document.querySelector('tbody').rows]];
const buttonsIn = (row) => [...row.querySelectorAll('button:not([hidden])')];
let current = document.querySelector('[data-cell]');
let opened;

function element(tag, className, text = '') {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function lineOf(line) {
  if (line === '@') return element('div', 'gap', '...');
  const className = { '+': 'added', '-': 'removed' }[line[0]] ?? '';
  return element('div', className, line[0] + ' ' + line.slice(1));
}

function resourceOf({ action, title, source, changes: indexes }) {
  const section = element('details', 'resource');
  const summary = element('summary', '');
  summary.append(element('span', action, action), ' ', element('strong', '', title), element('small', '', source));
  section.append(summary);
  // A whole resource is long, and tells less than a changed field.
  section.open = action === 'changed';
  for (const [path, lines] of indexes.map((index) => changes[index])) {
    const block = element('div', 'lines');
    for (const line of lines) block.append(lineOf(line));
    section.append(path && element('h3', '', path), block);
  }
  return section;
}

function choose(button) {
  current.tabIndex = -1;
  current = button;
  current.tabIndex = 0;
}

function open(button) {
  const { title, errors, resources } = cells[button.dataset.cell];
  choose(button);
  opened?.removeAttribute('aria-current');
  (opened = button).setAttribute('aria-current', 'true');
  const body = document.createDocumentFragment();
  for (const error of errors) body.append(element('pre', 'failed', error));
  for (const resource of resources) body.append(resourceOf(resource));
  byId('details-title').textContent = title;
  byId('details-body').replaceChildren(body);
  document.body.classList.add('open');
  details.scrollTop = 0;
  details.focus();
}

function close() {
  document.body.classList.remove('open');
  current.focus();
}

const searched = cells.map(({ title, resources }) =>
  [title, ...resources.flatMap((resource) => [resource.title, ...resource.changes.map((index) => changes[index][0])])]
    .join(' ')
    .toLowerCase(),
);

function applyFilter() {
  const words = filter.value.toLowerCase().split(' ').filter(Boolean);
  for (const row of rows) {
    for (const button of row.querySelectorAll('button')) {
      button.hidden = !words.every((word) => searched[button.dataset.cell].includes(word));
    }
    row.hidden = buttonsIn(row).length === 0;
  }
  const shown = rows.filter((row) => !row.hidden);
  byId('count').textContent = shown.length + ' of ' + rows.length + (rows.length === 1 ? ' app' : ' apps');
  if (shown.length > 0) choose(buttonsIn(shown[0])[0]);
}

function neighbour(button, key) {
  const row = button.closest('tr');
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (step) return buttonsIn(row)[buttonsIn(row).indexOf(button) + step];
  const shown = rows.filter((each) => !each.hidden);
  const at = shown.indexOf(row);
  const wanted = { ArrowUp: at - 1, ArrowDown: at + 1, PageUp: at - 15, PageDown: at + 15, Home: 0, End: Infinity }[key];
  if (wanted === undefined) return undefined;
  const distance = (other) => Math.abs(other.parentElement.cellIndex - button.parentElement.cellIndex);
  return buttonsIn(shown[Math.max(0, Math.min(wanted, shown.length - 1))]).sort((a, b) => distance(a) - distance(b))[0];
}

function focusAfter({ key, target }) {
  if (target === filter) return ['ArrowDown', 'Enter'].includes(key) && !current.hidden ? current : undefined;
  if (key === '/') return filter;
  return target.dataset.cell === undefined ? undefined : neighbour(target, key);
}

document.addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === 'Escape' && event.target !== filter) return close();
  const next = focusAfter(event);
  if (!next) return;
  event.preventDefault();
  if (next === filter) document.body.classList.remove('open');
  else choose(next);
  next.focus();
});
byId('grid').addEventListener('click', ({ target }) => target.closest('button') && open(target.closest('button')));
byId('close').addEventListener('click', close);
filter.addEventListener('input', applyFilter);
applyFilter();
`;
