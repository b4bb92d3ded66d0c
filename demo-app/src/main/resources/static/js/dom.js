export const byId = (id) => document.getElementById(id);

/** Makes an element. A child that is a string becomes a text node, so data is never read as markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
