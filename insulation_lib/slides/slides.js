// Shows one screen of a lesson, in the largest type that fits. Load it after the screens.
(() => {
  const deck = document.querySelector(".slides");
  const screens = [...deck.querySelectorAll(".slide")];
  const button = (name) => deck.querySelector(`[data-go=${name}]`);
  const CONTROLS = "input, select, textarea, button, a, .noUi-target";
  const BOXES = ".slide-output, .slide-text, .slide-equations";
  const TYPING = "textarea, input:is([type=text], [type=number], :not([type]))";
  const STEPS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, " ": 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 };
  const SMALLEST = 14; // px. A screen that does not fit in this type scrolls.
  let at = 0;

  const isWide = (box) => box.scrollWidth > box.clientWidth + 1;

  function overflows(screen) {
    const boxes = [screen, ...screen.querySelectorAll(".slide-output, .slide-equations")];
    const edge = screen.getBoundingClientRect().bottom - parseFloat(getComputedStyle(screen).paddingBottom);
    return screen.lastElementChild.getBoundingClientRect().bottom > edge + 1
      || boxes.some((box) => isWide(box) || box.scrollHeight > box.clientHeight + 2);
  }

  // While a screen is showing, its type only shrinks, so that it does not jump with each verdict.
  function fit(afresh) {
    const screen = screens[at];
    if (afresh) screen.classList.remove("scrolls");
    else if (screen.matches(".scrolls") || !overflows(screen)) return;
    const share = screen.matches(".slide-panel") ? 0.037 : 0.06;
    const largest = Math.max(16, share * Math.min(innerHeight, innerWidth));
    let size = afresh ? largest : parseFloat(screen.style.fontSize);
    for (; ; size *= 0.97) {
      screen.style.fontSize = `${Math.max(size, SMALLEST)}px`;
      if (!overflows(screen)) return;
      if (size <= SMALLEST) break;
    }
    screen.classList.add("scrolls");
  }

  // A sketch has wide white margins. Without them it is drawn larger, and so are its labels.
  function trim(image) {
    if (!image.matches(".slide-output > img[src^='data:']:not([data-trimmed])") || !image.naturalWidth) return;
    image.dataset.trimmed = "";
    const { naturalWidth: width, naturalHeight: height } = image;
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const pen = canvas.getContext("2d");
    pen.drawImage(image, 0, 0);
    const pixels = pen.getImageData(0, 0, width, height);
    let [left, top, right, bottom] = [width, height, -1, -1];
    new Uint32Array(pixels.data.buffer).forEach((colour, i) => {
      if (colour === 0xffffffff) return;
      const x = i % width, y = Math.floor(i / width);
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
    });
    if (right < 0) return;
    Object.assign(canvas, { width: right - left + 1, height: bottom - top + 1 });
    pen.putImageData(pixels, -left, -top);
    image.src = canvas.toDataURL();
  }

  function show(index) {
    at = Math.max(0, Math.min(screens.length - 1, index));
    screens.forEach((screen, i) => {
      screen.classList.toggle("current", i === at);
      screen.inert = i !== at;
    });
    deck.querySelector(".slides-place").textContent = `${at + 1} / ${screens.length} · ${screens[at].dataset.label}`;
    button("back").disabled = at === 0;
    button("on").disabled = at === screens.length - 1;
    history.replaceState(null, "", `#${at + 1}`);
    fit(true);
    screens[at].dispatchEvent(new Event("slideshown", { bubbles: true }));
  }

  // Keys are taken before a slider sees them, so a clicker works after a slider was touched.
  // Only a box that is being typed in keeps the arrows and the space, and a menu keeps up and down.
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (target.matches(TYPING) && key === "Enter") setTimeout(() => target.blur());
    if (!(key in STEPS)) return;
    if (target.matches(TYPING) && !key.startsWith("Page")) return;
    if (target.matches("select") && ["ArrowUp", "ArrowDown"].includes(key)) return;
    event.preventDefault();
    event.stopPropagation();
    target.blur();
    show(at + (key === " " && event.shiftKey ? -1 : STEPS[key]));
  }, true);
  // A slider does not take the focus from a box when it is dragged.
  addEventListener("pointerdown", (event) => {
    if (event.target !== document.activeElement) document.activeElement?.blur();
  }, true);
  deck.addEventListener("change", (event) => event.target.matches("select") && event.target.blur());

  let swipe = null;
  deck.addEventListener("touchstart", ({ touches, target }) => {
    const box = target.closest(BOXES);
    const taken = target.closest(CONTROLS) || (box && isWide(box));
    swipe = touches.length === 1 && !taken ? touches[0] : null;
  }, { passive: true });
  deck.addEventListener("touchend", ({ changedTouches: [end] }) => {
    if (!swipe || visualViewport.scale > 1.05) return; // a zoomed page is being moved
    const across = end.clientX - swipe.clientX;
    if (Math.abs(across) > Math.max(50, Math.abs(end.clientY - swipe.clientY))) show(at - Math.sign(across));
  });

  button("back").onclick = () => show(at - 1);
  button("on").onclick = () => show(at + 1);
  button("full").hidden = !document.fullscreenEnabled;
  button("full").onclick = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());

  const showAddressed = () => show((parseInt(location.hash.slice(1), 10) || 1) - 1);
  addEventListener("hashchange", showAddressed);
  addEventListener("resize", () => fit(true));
  document.fonts.ready.then(() => fit(true));
  deck.addEventListener("load", ({ target }) => { trim(target); fit(false); }, true);
  deck.querySelectorAll("img").forEach(trim);
  new MutationObserver(() => fit(false)).observe(deck, { childList: true, characterData: true, subtree: true });
  showAddressed();
})();
