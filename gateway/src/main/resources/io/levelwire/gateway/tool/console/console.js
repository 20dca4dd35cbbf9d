// Asks for the whole state twice a second and shows it. Text from the journal only ever becomes text nodes.
import { drawLatency, drawLevels, nanos } from './plots.js';

const EVERY_MS = 500;
const SILENCE_MS = 3000;
const WINDOW_MS = 60000;
const WARNINGS = {
  disconnected: 'The connection to the console is lost. Nothing here is current.',
  stalled: 'The appliance’s core thread is not turning. Nothing here is current.',
  behind: 'The console is catching up with the journal. Nothing here is current.',
  loading: 'Reading the journal…',
  failed: 'The console cannot follow the journal: ',
};

const $ = (id) => document.getElementById(id);
const query = { index: new URLSearchParams(location.hash.slice(1)).get('index') ?? '', filter: '', status: '', sort: '', page: 0 };
const samples = [];
let latest = { state: 'loading' };
let heardAt = performance.now();
let asking = false;
let askAgain = false;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Replaces children only if they differ, so that a click or a selection is not lost to a refresh. */
function fill(parent, children) {
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) old.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}

const terms = (pairs) => pairs.filter(([, value]) => value !== undefined)
  .map(([name, value, style]) => element('div', '', element('dt', '', name), element('dd', style ?? '', value)));
const count = (number) => number.toLocaleString('en');
const percent = (share) => (share === undefined ? '' : `${(share * 100).toFixed(2)}%`);
const sign = (number) => (number > 0 ? 'up' : number < 0 ? 'down' : '');
const change = (row) => (row.change > 0 ? '+' : '') + percent(row.change);

function age(seconds) {
  if (seconds === undefined) return '';
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  const [unit, size] = [['d', 86400], ['h', 3600], ['min', 60], ['s', 1]].find(([, size]) => seconds >= 2 * size);
  return `${Math.floor(seconds / size)} ${unit}`;
}

function state() {
  return performance.now() - heardAt > SILENCE_MS ? 'disconnected' : latest.state;
}

function status(row) {
  const word = state() in WARNINGS ? 'no-signal' : row.status;
  return element('span', `status-${word}`, word);
}

function showLevels({ statuses, rows, matching, page, pages }) {
  query.page = page;
  const chips = state() in WARNINGS ? [] : Object.keys({ ...statuses, ...(query.status && { [query.status]: 0 }) });
  fill($('statuses'), chips.map((word) => {
    const chip = element('button', `status-${word}`, `${count(statuses[word] ?? 0)} ${word}`);
    chip.dataset.status = word;
    chip.setAttribute('aria-pressed', word === query.status);
    return chip;
  }));
  const focused = document.activeElement.dataset.index;
  fill($('rows'), rows.map((row) => {
    const line = element('tr', row.id === latest.index?.id ? 'chosen' : '',
      element('td', '', row.id),
      element('td', 'number', row.level ?? '', element('small', '', row.currency)),
      element('td', `number ${sign(row.change)}`, change(row)),
      element('td', '', status(row), element('small', '', row.flags)),
      element('td', 'number', state() in WARNINGS ? '' : age(row.age)));
    Object.assign(line, { title: row.name, tabIndex: 0 }).dataset.index = row.id;
    return line;
  }));
  [...$('rows').children].find((line) => line.dataset.index === focused)?.focus({ preventScroll: true });
  $('count').textContent = `${count(matching)} ${matching === 1 ? 'index' : 'indices'}${pages > 1 ? `, page ${count(page + 1)} of ${count(pages)}` : ''}`;
  $('previous').disabled = page === 0;
  $('next').disabled = page === pages - 1;
  $('previous').hidden = $('next').hidden = pages === 1;
}

function showMembers({ members = [], memberCount = 0 }) {
  const columns = [
    ['Symbol', '', (member) => member.symbol],
    ['Price', 'number', (member) => member.price],
    ['From', '', (member) => member.from],
    ['Input', 'number', (member) => String(member.input ?? '')],
    ['Age', 'number', (member) => member.date ?? age(member.age)],
    ['FX', '', (member) => member.fx ?? ''],
    ['Roll weight', 'number', (member) => percent(member.rollWeight)],
    ['Weight', 'number', (member) => percent(member.weight)],
    ['Flags', 'status-indicative', (member) => member.flags],
  ].filter(([, , cell]) => members.some(cell));
  const kind = members[0]?.rollWeight === undefined ? 'Constituents' : 'Contracts';
  $('members-title').textContent = memberCount > members.length ? `${kind}: the largest ${members.length} of ${count(memberCount)}` : kind;
  fill($('members-head'), columns.map(([name, style]) => element('th', style === 'number' ? style : '', name)));
  fill($('members'), members.map((member) => element('tr', '', ...columns.map(([name, style, cell]) => {
    const field = element('td', style, cell(member));
    field.dataset.label = name;
    return field;
  }))));
}

function showIndex(index, chart) {
  $('id').textContent = index.id ?? '';
  $('name').textContent = index.name ?? '';
  fill($('level'), [element('span', '', `${index.level ?? ''} `), element('small', sign(index.change), change(index))]);
  fill($('day'), terms([
    ['Status', index.status && status(index)], ['Open', index.open], ['High', index.high], ['Low', index.low],
    ['Previous close', index.previous], ['Divisor', index.divisor],
  ]));
  drawLevels($('chart'), chart, index.previous && Number(index.previous), index.zone);
  showMembers(index);
  const causes = (index.causes ?? []).map(({ name, points }) => {
    const bar = element('i', sign(points));
    bar.style.width = `${100 * Math.min(1, Math.abs(points / index.causes[0].points))}%`;
    return element('div', 'cause', name, element('span', sign(points), (points > 0 ? '+' : '') + points), bar);
  });
  fill($('causes'), causes.length ? causes : [element('span', 'quiet', 'Nothing has moved it')]);
}

function showHealth({ feed, cycles, awaited, alarms }) {
  const [first, before, last] = [samples[0], samples.at(-5) ?? samples[0], samples.at(-1)];
  const rate = last?.at > before?.at ? (1000 * (last.messages - before.messages)) / (last.at - before.at) : undefined;
  fill($('feed'), terms([
    ['Market data', rate === undefined ? undefined : `${count(Math.round(rate))} a second`],
    ['Latest', cycles && (feed.age === undefined ? 'none yet' : `${age(feed.age)} ago`), feed.age < 60 ? '' : 'trouble'],
    ['Inputs', `${count(feed.inputs)}, ${count(feed.refusals)} refused`, feed.refusals ? 'status-indicative' : ''],
    ['Outputs', count(feed.outputs) + (cycles ? `, ${count(feed.dropped)} dropped` : ''), feed.dropped ? 'trouble' : ''],
    ...feed.sources.map((line) => [...line.split(': '), line.includes('gap') ? 'trouble' : '']),
  ]));

  const recent = cycles && first ? last.counts.map((total, i) => total - first.counts[i]) : [];
  const isRecent = recent.some((number) => number > 0);
  const counts = isRecent ? recent : cycles?.counts;
  const total = counts?.reduce((sum, number) => sum + number) ?? 0;
  const below = (share) => {
    let seen = 0;
    return nanos(cycles.firstLimitNs * 2 ** counts.findIndex((number) => (seen += number) >= share * total));
  };
  const span = isRecent ? `last ${age((last.at - first.at) / 1000)}` : 'since the start';
  $('percentiles').textContent = total ? `p50 ≤ ${below(0.5)}, p99 ≤ ${below(0.99)}, max ≤ ${below(1)} (${span})` : '';
  drawLatency($('latency'), counts, cycles?.firstLimitNs);

  const lines = [
    ...awaited.map((line) => element('li', 'trouble', `Now ${line}`)),
    ...alarms.map(({ time, text }) => element('li', '', element('time', '', utc(time)), text)),
  ];
  fill($('alarms'), lines.length ? lines : [element('li', 'quiet', 'None in the last day')]);
}

const utc = (time) => time.replace('T', ' ').replace('Z', ' UTC');

function show() {
  const now = state();
  document.body.dataset.state = now;
  document.title = `Levelwire: ${now}`;
  $('state').textContent = now;
  $('warning').hidden = !(now in WARNINGS);
  $('warning').textContent = (WARNINGS[now] ?? '') + (now === 'failed' ? latest.failure : '');
  $('journal').textContent = (latest.partition ? `Partition ${latest.partition}, ` : '') + (latest.journal ?? '').split('/').at(-1);
  $('journal').title = latest.journal ?? '';
  if (latest.levels) {
    $('time').textContent = `${utc(latest.time)} (${latest.clock} time)`;
    showLevels(latest.levels);
    showIndex(latest.index ?? {}, latest.chart);
    showHealth(latest);
  }
}

function sample({ feed, cycles }) {
  if (!cycles || feed.messages < samples.at(-1)?.messages) samples.length = 0;
  if (cycles) samples.push({ at: heardAt, messages: feed.messages, counts: cycles.counts });
  while (samples.length > 1 && heardAt - samples[0].at > WINDOW_MS) samples.shift();
}

async function ask() {
  askAgain = asking;
  if (asking) return;
  asking = true;
  try {
    const reply = await fetch(`api/state?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(10 * SILENCE_MS) });
    const answer = reply.ok ? await reply.json() : { state: 'failed', failure: await reply.text() };
    heardAt = performance.now();
    if (!askAgain) latest = { ...latest, index: undefined, chart: undefined, ...answer };
    sample(answer);
  } catch {
    heardAt = -Infinity;
  }
  asking = false;
  if (askAgain) ask();
  else show();
}

function choose(changes) {
  Object.assign(query, changes);
  history.replaceState(null, '', query.index ? `#${new URLSearchParams({ index: query.index })}` : '#');
  for (const button of document.querySelectorAll('[data-sort]')) button.setAttribute('aria-pressed', button.dataset.sort === query.sort);
  ask();
}

function press({ target }) {
  const { index, status: word, sort } = target.closest('[data-index], [data-status], [data-sort]')?.dataset ?? {};
  if (index !== undefined) choose({ index });
  if (word !== undefined) choose({ status: word === query.status ? '' : word, page: 0 });
  if (sort !== undefined) choose({ sort: sort === query.sort ? '' : sort, page: 0 });
}

// A row may be replaced between a press and its release, so a pointer acts on the press, and a key on the click.
// A finger acts on its release, which does not come if it has scrolled instead.
$('levels').addEventListener('pointerdown', (event) => event.pointerType !== 'touch' && press(event));
$('levels').addEventListener('pointerup', (event) => event.pointerType === 'touch' && press(event));
$('levels').addEventListener('click', (event) => event.detail === 0 && press(event));
$('rows').addEventListener('keydown', (event) => event.key === 'Enter' && press(event));
$('filter').addEventListener('input', ({ target }) => choose({ filter: target.value, page: 0 }));
$('previous').addEventListener('click', () => choose({ page: query.page - 1 }));
$('next').addEventListener('click', () => choose({ page: query.page + 1 }));
setInterval(() => (asking ? show() : ask()), EVERY_MS);
document.addEventListener('visibilitychange', show);
ask();
