"""How often a sample of Attachment C's size is within 10% of the truth. Takes a file with one column a home."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd

DRAWS = 1000


def main(path):
    result = subprocess.run(
        [sys.executable, "-m", "loadrules", "sample", "size", path, "--json"], check=True, capture_output=True
    )
    size = json.loads(result.stdout)["sample_size"]
    loads = pd.read_csv(path, index_col=0).to_numpy()
    picks = np.random.default_rng(0).multinomial(size, np.full(loads.shape[1], 1 / loads.shape[1]), DRAWS)
    within = np.abs(loads @ picks.T / size / loads.mean(axis=1, keepdims=True) - 1) <= 0.1
    hourly = within.mean(axis=1)
    print(f"{DRAWS} samples of {size} from {loads.shape[1]} homes, over {len(loads)} hours")
    print(
        f"within 10%: {within.mean():.1%} of all; {hourly.min():.1%} in the worst hour, {hourly.max():.1%} in the best"
    )
    print(f"hours in which fewer than 90% of samples are: {(hourly < 0.9).sum()}")


if __name__ == "__main__":
    main(sys.argv[1])
