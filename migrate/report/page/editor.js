// Correct any cell of the define. One dialog serves them all, so the tables hold no controls.
(() => {
  const { fields, former, misleading } = JSON.parse(document.getElementById("editing").textContent);
  const dialog = document.getElementById("editor");
  const { term, field, value } = dialog.querySelector("form").elements;
  const shown = new Map();
  let row;

  const offer = (list, values) => list.replaceChildren(...values.map((text) => new Option(text, text)));
  const hasTerm = () => term.selectedIndex > 0;
  const place = () => (hasTerm() ? `${row.dataset.at}[${term.value}]` : row.dataset.at);
  const ownFields = () => fields[hasTerm() ? "term" : row.dataset.kind];
  const key = () => JSON.stringify([place(), field.value]);

  // As in review/names.py, a row that renames a thing knows it by its name in the source.
  const inARow = () => {
    const needsOldName = ["where", "value"].includes(field.value) || misleading.includes(place());
    return needsOldName ? (former[place()] ?? place()) : place();
  };

  // Long texts are offered for editing, if the cell has just one and no change beside it.
  const presentText = () => {
    const cell = hasTerm() ? null : row.querySelector(`[data-field="${field.value}"]`);
    const isPlain = cell?.children.length === 1 && cell.firstElementChild.matches(".text");
    return isPlain && ["label", "structure", "keys"].includes(field.value) ? cell.textContent.trim() : "";
  };

  const showValue = () => {
    offer(document.getElementById("choices"), ownFields()[field.value]);
    value.setAttribute("list", field.value === "codelist" ? "codelists" : "choices");
    value.value = shown.get(key())?.dataset.value ?? presentText();
  };

  const showFields = (wanted) => {
    const isItem = row.dataset.at.endsWith("]");
    offer(field, Object.keys(ownFields()).filter((name) => name !== "where" || isItem));
    if (wanted in ownFields()) field.value = wanted;
    showValue();
  };

  const open = (cell) => {
    row = cell.parentElement;
    document.getElementById("edited").textContent = row.dataset.at;
    offer(term, ["(the codelist itself)", ...JSON.parse(row.dataset.terms ?? "[]")]);
    term.parentElement.hidden = term.length < 2;
    showFields(cell.dataset.field);
    dialog.returnValue = "";
    dialog.showModal();
    value.focus();
  };

  const keep = () => {
    const text = value.value.trim();
    decide(inARow(), field.value, text);
    shown.get(key())?.remove();
    shown.delete(key());
    if (!text) return;
    const mark = document.createElement("div");
    mark.className = "corrected";
    mark.dataset.value = text;
    mark.textContent = `${hasTerm() ? `${term.value} ` : ""}${field.value}: ${text}`;
    const cell = hasTerm() ? null : row.querySelector(`[data-field="${field.value}"]`);
    (cell ?? row.cells[0]).append(mark);
    shown.set(key(), mark);
  };

  document.body.classList.add("editable");
  for (const name of document.querySelectorAll("[data-at] > th")) name.tabIndex = 0;
  addEventListener("dblclick", ({ target }) => {
    const cell = target.closest("[data-at] > *");
    if (cell) open(cell);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("[data-at] > th")) return;
    event.preventDefault(); // The same key would otherwise submit the dialog.
    open(event.target);
  });
  term.addEventListener("input", () => showFields(field.value));
  field.addEventListener("input", showValue);
  dialog.addEventListener("close", () => dialog.returnValue === "keep" && keep());
})();
