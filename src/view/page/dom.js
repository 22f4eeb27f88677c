// Building the page's elements. Strings always become text, never markup.

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null));
  return made;
}

function row(onclick, ...children) {
  const onkeydown = (event) => event.key === 'Enter' && event.target === event.currentTarget && onclick();
  return element('div', { className: 'row', tabIndex: 0, onclick, onkeydown }, ...children);
}

// Lets a long name or IRI wrap between its words rather than within one.
const wrapping = (text) => text.split(/(?<=[a-z])(?=[A-Z])|(?=#)/).flatMap((piece) => [piece, element('wbr', {})]);

const small =  (text) => element('small', {}, text);
const hint = (text) => element('p', { className: 'hint' }, text);
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

function swatch(colour) {
  const made = element('span', { className: 'swatch' });
  made.style.background = colour;
  return made;
}

function showPanel(id) {
  for (const tab of byId('tabs').children) {
    tab.setAttribute('aria-selected', tab.dataset.panel === id);
    byId(tab.dataset.panel).hidden = tab.dataset.panel !== id;
  }
}
