// Search and filters. A row that does not match is hidden; one past the page size waits as "later".
for (const section of document.querySelectorAll("section")) {
  const body = section.querySelector("tbody");
  if (!body) continue;
  const search = section.querySelector("input");
  const filters = [...section.querySelectorAll("select")];
  const more = section.querySelector(".more");
  const pageSize = Number(section.dataset.pageSize);
  const rows = [...body.rows].map((element) => {
    const cells = [...element.cells].map((cell) => cell.textContent);
    return { element, cells, text: cells.join(" ").toLowerCase() };
  });
  let limit = pageSize;

  const update = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const chosen = filters.filter((filter) => filter.value);
    let matches = 0;
    for (const { element, cells, text } of rows) {
      const fits =
        words.every((word) => text.includes(word)) &&
        chosen.every((filter) => cells[filter.dataset.column] === filter.value);
      element.hidden = !fits;
      element.classList.toggle("later", fits && ++matches > limit);
    }
    section.querySelector("output").textContent = `${matches} of ${rows.length}`;
    more.hidden = matches <= limit;
    more.textContent = `Show more (${matches - limit} left)`;
  };

  section.addEventListener("input", () => { limit = pageSize; update(); });
  more.addEventListener("click", () => { limit *= 4; update(); });
  update();
}
