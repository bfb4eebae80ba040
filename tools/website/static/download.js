// From a disk, a browser shows a notebook's text and does not save it. It does save text that a script holds.
document.querySelector("a[download][href$='.ipynb']").onclick = (event) => {
  if (location.protocol !== "file:") return;
  event.preventDefault();
  const { href } = event.currentTarget;
  const script = Object.assign(document.createElement("script"), { src: `${href}.js` });
  script.onerror = () => location.assign(href);
  script.onload = () => Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([script.notebook], { type: "application/x-ipynb+json" })),
    download: decodeURIComponent(href.split("/").pop()),
  }).click();
  document.head.append(script);
};
