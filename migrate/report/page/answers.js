// Turn the answers on the page into a decisions table.
(() => {
  const NOTE = "Given on the review page.";
  const earlier = JSON.parse(document.getElementById("earlier").textContent);
  const valueIn = (scope, selector) => scope?.querySelector(selector)?.value.trim() ?? "";

  // An item's own answer comes before that of its group.
  const rowsOfItem = (matter, item, group) => {
    const hasOwn = valueIn(item, ".answer") || valueIn(item, ".reason");
    const source = hasOwn ? item : group;
    const field = item.querySelector(".answer")?.dataset.field;
    const value = field ? valueIn(source, ".answer") : "";
    const reason = valueIn(source, ".reason");
    const places = value ? JSON.parse(item.dataset.answerAt) : [];
    const rows = places.map((location) => [location, field, value, NOTE]);
    if (reason) rows.push([item.dataset.location, matter.dataset.accept, reason, NOTE]);
    return rows;
  };

  const rowsOfMatter = (matter) => {
    const group = matter.querySelector(".group");
    const items = [...matter.querySelectorAll(".item")];
    const reason = valueIn(group, ".reason");
    if (reason && "everywhere" in matter.dataset) {
      const own = items.flatMap((item) => rowsOfItem(matter, item, null));
      return [["*", matter.dataset.accept, reason, NOTE], ...own];
    }
    return items.flatMap((item) => rowsOfItem(matter, item, group));
  };

  const answers = new Map();
  const keyOf = ([location, field]) => JSON.stringify([location.toUpperCase(), field]);
  const newRows = () => new Map([...answers.values()].flat().map((row) => [keyOf(row), row]));

  // The apostrophe keeps Excel from running a cell as a formula. Reading the table takes it off.
  const cell = (text) => `"${text.replace(/^(?='*[=+\-@])/, "'").replaceAll('"', '""')}"`;

  const table = () => {
    const given = newRows();
    const kept = earlier.filter((row) => !given.has(keyOf(row)));
    const rows = [...kept, ...given.values()].map((row) => row.map(cell).join(","));
    return ["\ufefflocation,field,value,note", ...rows, ""].join("\r\n");
  };

  let downloaded = table();
  const showCount = () => {
    const count = newRows().size;
    const state = table() === downloaded ? "downloaded" : "not yet downloaded";
    const words = `${count} ${count === 1 ? "answer" : "answers"}, ${state}`;
    document.getElementById("answered").value = count ? words : "";
  };

  const collect = (matter) => {
    answers.set(matter, rowsOfMatter(matter));
    matter.classList.toggle("answered", answers.get(matter).length > 0);
  };

  const useSuggestion = (button) => {
    button.closest(".item").querySelector(".answer").value = button.value;
  };

  const matters = [...document.querySelectorAll(".matter")];
  for (const matter of matters) {
    const update = () => {
      collect(matter);
      showCount();
    };
    matter.addEventListener("input", update);
    matter.addEventListener("click", ({ target }) => {
      if (target.matches(".suggest")) useSuggestion(target);
      if (target.matches(".suggest-all")) matter.querySelectorAll(".suggest").forEach(useSuggestion);
      if (target.matches("button")) update();
    });
  }

  document.getElementById("download").addEventListener("click", () => {
    matters.forEach(collect); // A browser may have restored answers after a reload.
    downloaded = table();
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([downloaded], { type: "text/csv" }));
    link.download = "decisions.csv";
    link.click();
    showCount();
  });

  addEventListener("beforeunload", (event) => {
    if (table() !== downloaded) event.preventDefault();
  });
})();
