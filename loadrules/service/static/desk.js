// Shows a run's progress, and reloads the page when the run has ended.
const POLL_MILLISECONDS = 700;
const progressCard = document.querySelector("[data-progress]");

function showProgress(run) {
  const status = progressCard.querySelector("[role=status]");
  // A screen reader speaks whenever the text is set, so it is set only when it changes.
  if (run.doing && status.textContent !== run.doing) {
    status.textContent = run.doing;
  }

  const bar = progressCard.querySelector("progress");
  if (run.progress) {
    bar.value = run.progress;
  } else {
    bar.removeAttribute("value"); // the bar then shows activity, but no amount
  }
}

async function poll() {
  try {
    const response = await fetch(progressCard.dataset.progress);
    const run = await response.json();
    if (!["queued", "running"].includes(run.status)) {
      location.reload();
      return;
    }
    showProgress(run);
  } catch {
    // The server may be restarting. The run is safe, so keep polling.
  }
  setTimeout(poll, POLL_MILLISECONDS);
}

if (progressCard) {
  poll();
}
