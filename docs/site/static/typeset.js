// An equation that KaTeX cannot read is shown in red, with the class katex-error, which the tests look for.
for (const element of document.querySelectorAll(".math")) {
  const tex = element.textContent;
  try {
    katex.render(tex, element, {displayMode: element.tagName === "DIV"});
  } catch (error) {
    element.textContent = `${tex} (${error.message})`;
    element.classList.add("katex-error");
  }
}
