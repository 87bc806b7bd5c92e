// Files in, and files out. The server puts a draft's edits back into the file that it came from.

import { byId, download, fail, say } from "../dom.js";
import { post, upload } from "../server.js";
import { current, go } from "../state.js";
import { recallFile, rememberFile } from "../storage.js";
import { t } from "../words.js";
import { add, choose, draft, keep } from "./drafts.js";

const SUFFIXES = { text: "txt", markdown: "md", latex: "tex", rst: "rst", html: "html" };
const status = byId("file-status");

const stem = (name) => name.replace(/\.[^.]*$/, "");

async function open(files) {
  const failures = [];
  const opened = [];
  for (const file of files) {
    try {
      const { text, format, encoding } = await upload(file);
      const fields = { name: file.name, text: text.replace(/\r\n?/g, "\n"), format };
      const added = add({ ...fields, isWord: encoding === null });
      added.file = added.id;
      await rememberFile(added.file, await file.arrayBuffer());
      keep(added);
      opened.push(added);
    } catch (error) {
      failures.push(error);
    }
  }
  if (opened.length) choose(opened[0]);
  if (failures.length) fail(status, ...failures);
}

const inBase64 = (bytes) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.readAsDataURL(new Blob([bytes]));
  });

async function inOriginal({ file, name }, fields) {
  const original = await recallFile(file);
  if (!original) throw new Error("This browser no longer has the original file.");
  return post("save", { ...fields, name, file: await inBase64(original) }, undefined, "blob");
}

async function saving(task) {
  say(status, t("Preparing the file…"), "busy");
  try {
    await task({ ...draft });
    say(status, "");
  } catch (error) {
    fail(status, error);
  }
}

/** If the original cannot be used, the words are still saved. */
export const downloadText = () =>
  saving(async ({ file, name, text, format, isWord }) => {
    const plainName = `${stem(name) || "text"}.${SUFFIXES[isWord ? "text" : format]}`;
    if (!file) return download(plainName, text);
    try {
      download(name, await inOriginal({ file, name }, { text }));
    } catch (error) {
      download(plainName, text);
      throw new Error(`Only the words were saved. ${error.message}`);
    }
  });

/** `question` is what the check was asked, with the rejected findings. */
export const downloadTracked = (question) =>
  saving(async (saved) => {
    const copy = await inOriginal(saved, { ...question, tracked: true });
    download(`${stem(saved.name)}.checked.docx`, copy);
  });

export const downloadReport = (question) =>
  saving(async (saved) => {
    const name = saved.name || t("Untitled");
    const report = await post("report", { ...question, name }, undefined, "blob");
    download(`${stem(name)}-report.html`, report);
  });

byId("open").onclick = () => byId("files").click();
byId("files").onchange = ({ target }) => {
  open([...target.files]);
  target.value = "";
};

// Anywhere on the page, since a browser would otherwise leave it to show the file.
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("sheet").classList.toggle("dropping", name === "dragover");
    if (name !== "drop") return;
    if (current().view !== "check") go({ view: "check" });
    open([...event.dataTransfer.files]);
  });
}
