(() => {
  const root = document.currentScript.parentElement;
  const { sliders, level, tests, thousandths, overLevel } = JSON.parse(
    root.querySelector("script[type='application/json']").textContent,
  );
  const { name: shiftName, stops: shifts } = sliders.at(-1);

  // The plot is laid out in percentages, so its words keep their size at any width.
  const across = (shift) => (100 * shift) / shifts.at(-1);
  const down = (chance) => 100 * (1 - chance);
  const each = (items, markup) => items.map(markup).join("");
  const stroke = (test) =>
    `style="--color: ${test.color}" stroke-dasharray="${test.dashes.map((d) => 2 * d).join(" ")}"`;

  const slider = ({ name, stops, start }) => `
    <label>
      <span>${name} <b aria-hidden="true"></b></span>
      <input type="range" min="0" max="${stops.length - 1}" value="${start}" autocomplete="off">
    </label>`;
  const gridLine = (chance) => `
    <line class="grid" x2="100%" y1="${down(chance)}%" y2="${down(chance)}%"/>
    <text x="-6" y="${down(chance)}%" dy="0.35em" text-anchor="end">${chance}</text>`;
  const tick = (shift, i) =>
    i % 2 ? "" : `<text x="${across(shift)}%" y="100%" dy="1.3em">${shift}</text>`;
  const row = (test) => `
    <tr>
      <th scope="row">
        <svg aria-hidden="true"><line x2="100%" y1="50%" y2="50%" ${stroke(test)}/></svg>
        ${test.name}
      </th>
      <td class="size"></td>
      <td class="power"></td>
    </tr>`;

  root.querySelector("p").outerHTML = `
    <div class="sliders">${each(sliders, slider)}</div>
    <div class="results">
      <div class="plot">
        <svg role="img" text-anchor="middle"
             aria-label="The power curve of each test. The table that follows gives the numbers.">
          ${each([0, 0.2, 0.4, 0.6, 0.8, 1], gridLine)}
          ${each(shifts, tick)}
          <text x="-28" y="-12" text-anchor="start">Probability of rejecting</text>
          <text x="50%" y="100%" dy="2.7em">${shiftName}</text>
          <line class="rule" x2="100%" y1="${down(level)}%" y2="${down(level)}%"/>
          <text x="100%" y="${down(level)}%" dy="-0.4em" text-anchor="end">level</text>
          <line class="rule cursor" y2="100%"/>
          <svg viewBox="0 0 100 100" preserveAspectRatio="none">
            ${each(tests, (test) => `<polyline ${stroke(test)}/>`)}
          </svg>
        </svg>
      </div>
      <div class="numbers">
        <table class="dataframe">
          <thead>
            <tr>${each(["Test", "Type I error", "Power"], (name) => `<th scope="col">${name}</th>`)}</tr>
          </thead>
          <tbody aria-live="polite" aria-atomic="true">${each(tests, row)}</tbody>
        </table>
        <p class="key">
          ▲ marks a type I error rate above the level, ${level}.
          Drag a slider, or reach it with Tab and use the arrow keys.
        </p>
      </div>
    </div>`;

  const all = (selector) => [...root.querySelectorAll(selector)];
  const inputs = all("input");
  const decimal = (count) => (count / 1000).toFixed(3);

  function update() {
    const positions = inputs.map((input) => input.valueAsNumber);
    inputs.forEach((input, i) => {
      const value = sliders[i].stops[positions[i]];
      input.setAttribute("aria-valuetext", value);
      input.parentElement.querySelector("b").textContent = value;
    });

    const column = positions.pop();
    const cursor = root.querySelector(".cursor");
    cursor.setAttribute("x1", `${across(shifts[column])}%`);
    cursor.setAttribute("x2", `${across(shifts[column])}%`);

    // The rows run through every setting, the first slider slowest and the test fastest.
    const setting = positions.reduce((sum, at, i) => sum * sliders[i].stops.length + at, 0);
    tests.forEach((_, i) => {
      const index = setting * tests.length + i;
      const curve = thousandths[index];
      const points = curve.map((count, j) => `${across(shifts[j])},${down(count / 1000)}`);
      all("polyline")[i].setAttribute("points", points.join(" "));
      all(".size")[i].textContent = (overLevel.includes(index) ? "▲ " : "") + decimal(curve[0]);
      all(".power")[i].textContent = decimal(curve[column]);
    });
  }

  root.addEventListener("input", update);
  // The book's theme turns the page on an arrow key, and JupyterLab moves to another cell.
  inputs.forEach((input) => {
    input.setAttribute("data-lm-suppress-shortcuts", "true");
    input.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
  });
  update();
})();
