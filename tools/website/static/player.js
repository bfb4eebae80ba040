// Plays the recorded panels. A sweep is a script, because a page opened from a disk may not fetch.
(() => {
  const narrow = matchMedia("(max-width: 600px)"); // as in templates/output.html
  const loading = new Map();
  const loaded = new Map();

  const arrival = (element) => new Promise((resolve, reject) => {
    element.onload = resolve;
    element.onerror = reject;
  });

  async function read(address) {
    const script = Object.assign(document.createElement("script"), { src: address });
    await arrival(document.head.appendChild(script)).finally(() => script.remove());
    await Promise.all(script.frames.filter((frame) => frame.picture).map((frame) => {
      frame.image = Object.assign(new Image(), { src: `data:image/webp;base64,${frame.picture}` });
      return arrival(frame.image);
    }));
    loaded.set(address, script.frames);
  }

  function load(address) {
    if (!loading.has(address)) {
      loading.set(address, read(address));
      loading.get(address).catch(() => loading.delete(address)); // the next touch tries again
    }
    return loading.get(address);
  }

  function play(panel) {
    const { path, controls, cases, tones, point, ...texts } = JSON.parse(panel.querySelector("script").textContent);
    const [canvas, verdict, notes] = ["canvas", ".verdict", ".notes"].map((name) => panel.querySelector(name));
    const inputs = [...panel.querySelectorAll("input, select")];
    const indexOf = (name) => controls.findIndex((control) => control.name === name);
    // The case, the slider that has left its start if any has, and the stop that it is at.
    let state = { number: 0, slider: null, stop: 0 };

    function addressOf({ number, slider }) {
      const sweep = slider === null ? "" : `-${indexOf(slider)}`;
      return `${path}-${number}${sweep}-${narrow.matches ? "narrow" : "wide"}.js`;
    }

    function setControls() {
      const { options, shown, stops } = cases[state.number];
      inputs.forEach((input, i) => {
        const { name, start, low, high } = controls[i];
        input.parentElement.hidden = !shown.includes(name);
        if (name in options) {
          input.value = options[name];
          return;
        }
        const values = stops[name] ?? [...new Set([low, start, high])];
        const stop = name === state.slider ? state.stop : values.indexOf(start);
        const text = String(+values[stop].toPrecision(6)).replace(".", point).replace("-", "−");
        Object.assign(input, { max: values.length - 1, value: stop, disabled: !(name in stops), ariaValueText: text });
        input.previousElementSibling.textContent = text;
      });
      panel.querySelector(".fixed").hidden = !inputs.some((input) => input.disabled && !input.parentElement.hidden);
    }

    function say(words) {
      const [mark, colour] = tones[words.tone];
      // The box only grows, so that the sliders under it do not jump about.
      verdict.style.minHeight = `${verdict.offsetHeight}px`;
      verdict.style.setProperty("--tone", colour);
      verdict.querySelector("b").textContent = mark;
      verdict.querySelector(".words").textContent = words.verdict;
      notes.replaceChildren(...words.notes.map((note) => Object.assign(document.createElement("div"), { textContent: note })));
    }

    function draw(frames, frame) {
      const whole = frames[frame.under] ?? frame;
      const pen = canvas.getContext("2d");
      canvas.hidden = false;
      if (!whole.image) { // the values were refused, and the verdict says why
        pen.clearRect(0, 0, canvas.width, canvas.height);
        return;
      }
      const { width, height } = whole.image;
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      pen.drawImage(whole.image, 0, 0);
      if (frame !== whole) pen.drawImage(frame.image, frame.left, frame.top);
    }

    function show() {
      setControls();
      const atStart = state.number === 0 && state.slider === null;
      const [wanted, address] = [state, addressOf(state)];
      const frames = loaded.get(address);
      panel.setAttribute("aria-busy", !atStart && !frames);
      if (atStart) {
        canvas.hidden = true;
        say(texts.words);
      } else if (frames) {
        draw(frames, frames[state.stop]);
        say(frames[state.stop]);
      } else {
        say({ verdict: texts.loading, tone: "plain", notes: [] });
        load(address).then(
          () => state === wanted && show(),
          () => state === wanted && say({ verdict: texts.failed, tone: "doubt", notes: [] }),
        );
      }
    }

    function go(number, slider = null, stop = 0) {
      state = { number, slider, stop };
      show();
    }

    // Of the cases that have this option, the one that changes the fewest other menus.
    function caseWith(name, option) {
      const now = cases[state.number].options;
      const changes = ({ options }) => Object.keys(now).filter((menu) => options[menu] !== now[menu]).length;
      const offered = cases.filter(({ options }) => options[name] === option);
      return cases.indexOf(offered.reduce((best, other) => (changes(other) < changes(best) ? other : best)));
    }

    function refit() {
      verdict.querySelector(".words").textContent = verdict.style.minHeight = "";
      show();
    }

    for (const input of inputs) {
      if (input.type === "range") {
        input.oninput = () => go(state.number, input.name, input.valueAsNumber);
        input.onfocus = () => input.disabled || load(addressOf({ ...state, slider: input.name }));
      } else {
        input.onchange = () => go(caseWith(input.name, input.value));
      }
    }
    panel.querySelector("button").onclick = () => { go(0); refit(); };
    narrow.addEventListener("change", refit);
    addEventListener("resize", () => { verdict.style.minHeight = ""; });
    setControls();
  }

  document.querySelectorAll(".panel").forEach(play);
})();
