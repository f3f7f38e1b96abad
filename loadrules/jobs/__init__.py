"""One declaration for each job, and the plumbing that runs, writes and verifies any of them."""
