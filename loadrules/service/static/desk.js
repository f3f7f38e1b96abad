// Shows a run's progress, and reloads the page when the run has ended.
const box = document.querySelector("[data-progress]");

async function look() {
  try {
    const run = await (await fetch(box.dataset.progress)).json();
    if (!["queued", "running"].includes(run.status)) return location.reload();
    const status = box.querySelector("[role=status]"), bar = box.querySelector("progress");
    if (run.doing && status.textContent !== run.doing) status.textContent = run.doing;
    run.progress ? (bar.value = run.progress) : bar.removeAttribute("value");
  } catch {
    // The server may be restarting. The run is safe, so keep looking.
  }
  setTimeout(look, 700);
}

if (box) look();
