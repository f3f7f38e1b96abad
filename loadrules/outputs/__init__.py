"""What is made from a determination: its files, the proof that its letter carries, explanations and comparisons."""
