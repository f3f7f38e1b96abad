"""Review of large-load adjustment requests: Manual 19, Attachment B.

Start at `review.py`, which calls the other modules in the order of the review. `submission.py` and `assumptions.py`
describe its inputs.
"""
