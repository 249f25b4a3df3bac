// Turn the answers on the page into a decisions table.
const decide = (() => {
  const NOTE = "Given on the review page.";
  const { columns, needsGuard, earlier } = JSON.parse(document.getElementById("table").textContent);
  const valueIn = (scope, selector) => scope?.querySelector(selector)?.value.trim() ?? "";

  const rowsAt = (places, field, text) =>
    text ? JSON.parse(places).map(([location, seen]) => [location, field, text, NOTE, seen]) : [];

  const offeredRows = (item) =>
    JSON.parse(item.querySelector(".offer:checked")?.dataset.rows ?? "[]").map(
      ([location, field, value, seen]) => [location, field, value, NOTE, seen],
    );

  // An item's own answer comes before that of its dataset, and that before its whole group's.
  const rowsOfItem = (matter, item, group) => {
    const offered = offeredRows(item);
    const hasOwn = offered.length || valueIn(item, ".answer") || valueIn(item, ".reason");
    const dataset = item.closest("tbody")?.querySelector(".dataset");
    const source = hasOwn ? item : valueIn(dataset, ".answer") ? dataset : group;
    const field = item.querySelector(".answer")?.dataset.field;
    const typed = field ? valueIn(source, ".answer") : "";
    const needsSet = item.dataset.set && !typed.includes("=");
    const value = typed && needsSet ? `${item.dataset.set}=${typed}` : typed;
    const reason = valueIn(source, ".reason");
    return [
      ...offered,
      ...rowsAt(item.dataset.answerAt, field, value),
      ...rowsAt(item.dataset.acceptAt, matter.dataset.accept, reason),
    ];
  };

  const rowsOfMatter = (matter) => {
    const group = matter.querySelector(".group");
    const items = [...matter.querySelectorAll(".item")];
    const reason = valueIn(group, ".reason");
    if (reason && matter.dataset.acceptAll) {
      const own = items.flatMap((item) => rowsOfItem(matter, item, null));
      return [...rowsAt(matter.dataset.acceptAll, matter.dataset.accept, reason), ...own];
    }
    return items.flatMap((item) => rowsOfItem(matter, item, group));
  };

  const answers = new Map();
  // A new row replaces an earlier one with its key, which is as in review/answers.py.
  const keyOf = ([location, field, value, , seen]) => {
    const set = field === "ct_version" ? value.slice(0, Math.max(0, value.lastIndexOf("="))) : "";
    const which = field.startsWith("accept:") ? seen : field === "repair" ? value : set;
    return JSON.stringify([location, field, which]);
  };
  const newRows = () => new Map([...answers.values()].flat().map((row) => [keyOf(row), row]));

  // The apostrophe keeps Excel from running or rewriting a cell. Reading the table takes it off.
  const guarded = (text) => (new RegExp(needsGuard, "i").test(text) ? `'${text}` : text);
  const line = (cells) => cells.map((text) => `"${text.replaceAll('"', '""')}"`).join(",");

  const table = () => {
    const given = newRows();
    const kept = earlier.filter(([key]) => !given.has(JSON.stringify(key))).map(([, row]) => row);
    const added = [...given.values()].map((row) => row.map(guarded));
    return [`\ufeff${columns.join(",")}`, ...[...kept, ...added].map(line), ""].join("\r\n");
  };

  let downloaded = table();
  const showCount = () => {
    const count = newRows().size;
    const state = table() === downloaded ? "downloaded" : "not yet downloaded";
    const words = `${count} ${count === 1 ? "answer" : "answers"}, ${state}`;
    document.getElementById("answered").value = count ? words : "";
  };

  const isAnswered = (matter) => {
    const group = matter.querySelector(".group");
    const items = [...matter.querySelectorAll(".item")];
    return items.every((item) => rowsOfItem(matter, item, group).length > 0);
  };

  const collect = (matter) => {
    answers.set(matter, rowsOfMatter(matter));
    matter.classList.toggle("answered", isAnswered(matter));
  };

  const useSuggestion = (button) => {
    button.closest(".item").querySelector(".answer").value = button.value;
  };

  // What the user has already answered or accepted stays.
  const useSuggestionsOf = (items) => {
    for (const item of items) {
      if (valueIn(item, ".answer") || valueIn(item, ".reason")) continue;
      item.querySelectorAll(".suggest").forEach(useSuggestion);
      for (const box of item.querySelectorAll(".offer")) box.checked = true;
    }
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
      if (target.matches(".suggest-all")) useSuggestionsOf(matter.querySelectorAll(".item"));
      if (target.matches("button")) update();
    });
  }

  document.getElementById("suggest-all")?.addEventListener("click", () => {
    const open = matters.filter((matter) => !isAnswered(matter));
    for (const matter of open) useSuggestionsOf(matter.querySelectorAll("[data-offered]"));
    open.forEach(collect);
    showCount();
  });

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

  // A correction of something that was not asked about. A blank value withdraws it.
  return (location, field, value) => {
    const key = JSON.stringify([location, field]);
    answers.delete(key);
    answers.set(key, value ? [[location, field, value, NOTE, ""]] : []);
    showCount();
  };
})();
