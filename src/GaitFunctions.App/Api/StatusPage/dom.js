// All text enters the page as text nodes. The content security policy refuses any other way.

export const byId = id => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Shows an element with a message, or hides it if there is none. */
export function say(id, message) {
  byId(id).textContent = message ?? '';
  byId(id).hidden = !message;
}

const shown = new WeakMap();

/** Redraws only when the data changed, so that polling does not take away focus or a selection. */
export function draw(parent, data, render) {
  const text = JSON.stringify(data);
  if (shown.get(parent) !== text) {
    shown.set(parent, text);
    parent.replaceChildren(...render(data));
  }
}

/** Does what a button stands for, with the button disabled meanwhile and any error shown. */
export async function act(button, action) {
  say('error', null);
  button.disabled = true;
  try {
    await action();
  } catch (error) {
    say('error', error.message);
  } finally {
    button.disabled = false;
  }
}

export function onSubmit(id, action) {
  byId(id).addEventListener('submit', event => {
    event.preventDefault();
    act(byId(id).querySelector('button'), action);
  });
}

export function actionButton(className, label, action) {
  const button = element('button', className, label);
  button.addEventListener('click', () => act(button, action));
  return button;
}
