"""Measures how often a sample of the size that Attachment C calls for is within 10% of the truth.

Usage: python benchmarks/sampling.py FILE, where the CSV file has a row for each hour and a column for each home.
"""

import json
import subprocess
import sys

import numpy as np
import pandas as pd

DRAWS = 1000
LARGEST_ERROR = 0.1
CONFIDENCE = 0.9


def required_sample_size(path):
    command = [sys.executable, "-m", "loadrules", "sample", "size", path, "--json"]
    result = subprocess.run(command, check=True, capture_output=True)
    return json.loads(result.stdout)["sample_size"]


def main(path):
    sample_size = required_sample_size(path)
    loads = pd.read_csv(path, index_col=0).to_numpy()
    hours, homes = loads.shape

    # Homes are drawn with replacement, since the sample may be nearly as large as the file. Shape: (draws, homes).
    times_picked = np.random.default_rng(0).multinomial(sample_size, np.full(homes, 1 / homes), DRAWS)
    sample_means = loads @ times_picked.T / sample_size  # (hours, draws)
    true_means = loads.mean(axis=1, keepdims=True)
    is_close = np.abs(sample_means / true_means - 1) <= LARGEST_ERROR
    share_close_by_hour = is_close.mean(axis=1)

    print(f"{DRAWS} samples of {sample_size} from {homes} homes, over {hours} hours")
    print(
        f"within 10%: {is_close.mean():.1%} of all; "
        f"{share_close_by_hour.min():.1%} in the worst hour, {share_close_by_hour.max():.1%} in the best"
    )
    print(f"hours in which fewer than 90% of samples are: {(share_close_by_hour < CONFIDENCE).sum()}")


if __name__ == "__main__":
    main(sys.argv[1])
