"""What a job is, and how a request to run one becomes a determination. The jobs themselves are in `jobs`."""
