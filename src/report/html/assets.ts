export const STYLE: string = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --line: #d9dde3; --text: #1c2128; --faint: #5d6672; --accent: #0a5fc2; --alarm: #b4231c;
  --old: #fff0ee; --old-word: #ffc5bf; --new: #e9f9ec; --new-word: #a9ebb9; --caution: #8a5a00;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --card: #171c23; --line: #313944; --text: #e3e8ee; --faint: #95a0ad; --accent: #6cb2ff; --alarm: #ff8b82;
    --old: #321c1f; --old-word: #78302f; --new: #14291d; --new-word: #205c33; --caution: #e2b04a;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 1440px; margin: 0 auto; padding: 24px 24px 64px; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; }
h1 { margin: 0 0 16px; font-size: 22px; }
h2 { margin: 28px 0 8px; font-size: 18px; overflow-wrap: anywhere; }
small { margin-left: 8px; color: var(--faint); font-size: 14px; font-weight: normal; white-space: nowrap; }
section > p { margin: -4px 0 10px; color: var(--faint); }
#totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); gap: 12px; margin: 0; padding: 0; list-style: none; }
#totals li, .group, input { border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
#totals li { padding: 10px 16px; color: var(--faint); }
#totals b { display: block; color: var(--text); font-size: 26px; line-height: 1.2; }
#totals .alarm b, .error { color: var(--alarm); }
.warning { color: var(--caution); }
nav { position: sticky; top: 0; z-index: 1; display: flex; align-items: center; gap: 12px; padding: 12px 0; background: var(--page); }
input { flex: 1; min-width: 0; padding: 8px 12px; color: inherit; font: inherit; }
output, .aside, .info, .arrow, summary i { color: var(--faint); }
output:empty { display: none; }
.group { margin-bottom: 8px; overflow: hidden; }
summary { display: flex; align-items: center; gap: 10px; padding: 9px 14px; cursor: pointer; }
summary::before { content: '▸'; color: var(--faint); }
[open] > summary::before { content: '▾'; }
summary small { margin-left: auto; }
summary code { overflow: hidden; font: 600 13.5px var(--mono); font-variant-ligatures: none; text-overflow: ellipsis; white-space: nowrap; }
.count { flex: none; min-width: 44px; padding: 1px 8px; border-radius: 11px; background: var(--accent); color: var(--card); font-size: 13px; font-weight: 600; text-align: center; }
article, button { border: 0; border-top: 1px solid var(--line); }
@media (scripting: enabled) { body:not(.ready) main { display: none; } }
h3 { margin: 0; padding: 5px 14px; background: var(--page); color: var(--faint); font: 12.5px/1.5 var(--mono); overflow-wrap: anywhere; }
article p, pre { margin: 8px 14px; white-space: pre-wrap; overflow-wrap: anywhere; }
p code { font: 13px var(--mono); }
article .aside { margin-top: -4px; font-size: 13.5px; }
.filtering main small { display: none; }
pre { padding-left: 10px; border-left: 3px solid var(--line); }
table, pre { font: 12.5px/1.55 var(--mono); font-variant-ligatures: none; tab-size: 2; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
col.n { width: 54px; }
tbody + tbody { border-top: 1px dashed var(--line); }
th { padding: 0 8px 0 0; color: var(--faint); font-weight: normal; text-align: right; vertical-align: top; user-select: none; }
td { padding: 0 8px; vertical-align: top; white-space: pre-wrap; overflow-wrap: anywhere; }
td + th { border-left: 1px solid var(--line); }
.old { background: var(--old); }
.new { background: var(--new); }
.none { background: var(--page); }
del, ins { border-radius: 2px; background: var(--old-word); text-decoration: none; }
ins { background: var(--new-word); }
button { width: 100%; padding: 8px; background: none; color: var(--accent); font: inherit; cursor: pointer; }
button:hover, summary:hover { background: var(--page); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
`;

/** Filters and pages. It only hides and shows what is there: without it, the page lists everything. */
export const SCRIPT: string = `
const PAGE = 50;
const [filter, shown] = ['filter', 'shown'].map((id) => document.getElementById(id));
const number = (count) => count.toLocaleString('en');
const groups = [...document.querySelectorAll('.group')].map((element) => {
  const around = element.parentElement.dataset.terms + ' ' + [...element.querySelectorAll('summary code, summary span:not(.count)')].map((part) => part.textContent).join(' ');
  const items = [...element.querySelectorAll('article')].map((article) => {
    const parts = [...article.querySelectorAll('h3, p, pre, .old, .new')].map((part) => part.textContent);
    return { article, terms: [around, ...parts].join(' ').toLowerCase() };
  });
  const group = { element, items, matching: items, limit: 0, open: element.open, button: element.querySelector('button') };
  group.button.addEventListener('click', () => show(group, group.limit + PAGE));
  return group;
});

function show(group, limit) {
  const visible = new Set(group.matching.slice(0, limit));
  const left = group.matching.length - visible.size;
  group.limit = limit;
  for (const item of group.items) item.article.hidden = !visible.has(item);
  group.element.hidden = group.matching.length === 0;
  group.element.querySelector('.count').textContent = number(group.matching.length);
  group.button.hidden = left === 0;
  group.button.textContent = left > PAGE ? 'Show ' + PAGE + ' of ' + number(left) + ' more' : 'Show ' + left + ' more';
}

function update() {
  const words = filter.value.toLowerCase().split(' ').filter(Boolean);
  let [matching, all] = [0, 0];
  for (const group of groups) {
    group.matching = group.items.filter(({ terms }) => words.every((word) => terms.includes(word)));
    group.element.open = words.length > 0 || group.open;
    show(group, words.length > 0 ? 5 : Number(group.element.dataset.sample));
    matching += group.matching.length;
    all += group.items.length;
  }
  for (const section of document.querySelectorAll('section')) section.hidden = !section.querySelector('.group:not([hidden])');
  document.body.classList.toggle('filtering', words.length > 0);
  shown.textContent = words.length > 0 ? number(matching) + ' of ' + number(all) : '';
}

filter.addEventListener('input', update);
update();
document.body.classList.add('ready');
`;
