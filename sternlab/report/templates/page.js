// The page is complete without this script, which only hides the panels that are not chosen.
"use strict";

const choicesIn = (group) => [...group.querySelectorAll("[aria-controls]")];
const isChosen = (button) => button.getAttribute("aria-pressed") === "true";

function choose(chosen) {
  const buttons = choicesIn(chosen.closest("[data-choices]"));
  for (const button of buttons) {
    button.setAttribute("aria-pressed", button === chosen);
    button.tabIndex = button === chosen ? 0 : -1;
    document.getElementById(button.getAttribute("aria-controls")).hidden = button !== chosen;
  }
  for (const turn of chosen.closest("figure").querySelectorAll("[data-turn]")) {
    const target = buttons[buttons.indexOf(chosen) + Number(turn.dataset.turn)];
    turn.setAttribute("aria-disabled", !target);
    turn.onclick = () => target && choose(target);
  }
}

function chooseByKey(event) {
  const buttons = choicesIn(event.currentTarget);
  const at = buttons.indexOf(event.target);
  const to = {
    ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: -1,
  }[event.key];
  if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const button = buttons.at(to % buttons.length);
  choose(button);
  button.focus();
}

// A link to a panel, such as #cca-G8, chooses it.
function follow(hash) {
  const button = document.querySelector(`[aria-controls="${CSS.escape(hash.slice(1))}"]`);
  if (!button) return false;
  choose(button);
  button.focus({ preventScroll: true });
  button.closest("figure").scrollIntoView();
  return true;
}

for (const group of document.querySelectorAll("[data-choices]")) {
  const buttons = choicesIn(group);
  choose(buttons.find(isChosen) ?? buttons[0]);
  for (const button of buttons) button.addEventListener("click", () => choose(button));
  group.addEventListener("keydown", chooseByKey);
}
for (const link of document.querySelectorAll("main a")) {
  link.addEventListener("click", (event) => follow(link.hash) && event.preventDefault());
}
addEventListener("hashchange", () => follow(location.hash));
follow(location.hash);
