const screens = [...document.querySelectorAll("section")];
const [stages, controls, back, slider, on, count, note] =
  ["stages", "controls", "back", "slider", "on", "count", "note"].map(id => document.getElementById(id));
const starts = screens.map((_, i) => i).filter(i => screens[i].dataset.stage !== screens[i - 1]?.dataset.stage);
let shown = 0;

function show(number) {
  shown = Math.max(0, Math.min(screens.length - 1, number || 0));
  screens.forEach((screen, i) => (screen.hidden = i !== shown));
  const stage = starts.findLastIndex(start => start <= shown);
  [...stages.children].forEach((link, i) => (link.ariaCurrent = i === stage ? "step" : null));
  slider.value = shown + 1;
  count.value = `${shown + 1} of ${screens.length}`;
  note.textContent = "Step with the arrow keys. Click a value for its working.";
  // A page in a sandboxed frame may not change its address.
  try { history.replaceState(null, "", `#${shown + 1}`); } catch {}
}

function explain(target) {
  const number = target.closest("[data-note]")?.dataset.note;
  if (number === undefined) return;
  note.replaceChildren(document.getElementById(`n${number}`).content.cloneNode(true));
  note.scrollIntoView({ block: "nearest" });
}

const moves = {
  ArrowRight: () => shown + 1,
  ArrowLeft: () => shown - 1,
  "]": () => starts.find(start => start > shown) ?? shown,
  "[": () => starts.findLast(start => start < shown),
  Home: () => 0,
  End: () => Infinity,
};

for (const start of starts) {
  stages.append(Object.assign(document.createElement("a"), { href: `#${start + 1}`, textContent: screens[start].dataset.stage }));
}
slider.max = screens.length;
slider.oninput = () => show(slider.value - 1);
back.onclick = () => show(shown - 1);
on.onclick = () => show(shown + 1);
onhashchange = () => show(location.hash.slice(1) - 1);
onclick = event => explain(event.target);
onkeydown = event => {
  if (event.key === "Enter") explain(event.target);
  if (!moves[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(moves[event.key]());
};
controls.hidden = false;
onhashchange();
