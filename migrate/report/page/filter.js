// Search, the two switches, and printing.
(() => {
  const search = document.getElementById("search");
  const changedOnly = document.getElementById("changed-only");
  const showFolded = document.getElementById("show-folded");
  const texts = new Map();

  // A row is also found by the name of its dataset, so that "lb glucose" works.
  const textOf = (element) => {
    if (!texts.has(element)) {
      const copy = element.cloneNode(true);
      copy.querySelectorAll("label").forEach((label) => label.remove());
      const part = element.closest(".filtered").dataset.words ?? "";
      texts.set(element, `${part} ${part}.${copy.textContent.trim()}`.toLowerCase());
    }
    return texts.get(element);
  };

  const isChanged = (row) => {
    const changes = row.dataset.changes ?? "shown";
    return changes === "shown" || (changes === "folded" && showFolded?.checked);
  };

  const update = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    let matches = 0;
    document.body.classList.toggle("show-folded", Boolean(showFolded?.checked));
    for (const section of document.querySelectorAll(".filtered")) {
      const things = [...section.querySelectorAll(".matter, tbody tr:not(.item, .dataset)")];
      for (const thing of things) {
        const isFound = words.every((word) => textOf(thing).includes(word));
        thing.hidden = !isFound || Boolean(changedOnly?.checked && !isChanged(thing));
        matches += !thing.hidden;
      }
      for (const table of section.querySelectorAll(":scope > table")) {
        table.hidden = [...table.tBodies[0].rows].every((row) => row.hidden);
      }
      section.hidden = things.length > 0 && things.every((thing) => thing.hidden);
    }
    for (const more of document.querySelectorAll(".more")) {
      more.hidden = !more.querySelector(".matter:not([hidden])");
      more.open ||= words.length > 0;
    }
    document.body.classList.toggle("searching", words.length > 0);
    document.getElementById("matches").textContent = words.length ? `Found: ${matches}` : "";
  };

  for (const control of [search, changedOnly, showFolded]) {
    control?.addEventListener("input", update);
  }

  // On paper nothing can be opened, so every reason is printed.
  let opened = [];
  addEventListener("beforeprint", () => {
    opened = [...document.querySelectorAll("details:not([open])")];
    opened.forEach((details) => (details.open = true));
  });
  addEventListener("afterprint", () => opened.forEach((details) => (details.open = false)));
})();
